# Runs while installing. Sets python_site to a folder under the prefix that a Python searches by itself, as there
# is under /usr, /usr/local, ~/.local and a virtual environment. Other prefixes get lib/python3/site-packages.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
set(question [[
import os, re, site, sys
for folder in site.getsitepackages() + [site.getusersitepackages()]:
    if re.fullmatch("lib/python[^/]*/[^/]+", below := os.path.relpath(folder, sys.argv[1])):
        sys.exit(print(below, end=""))
]])
set(python_site "")
foreach(python "${prefix}/bin/python3" python3 /usr/bin/python3)
  if(NOT python_site)
    execute_process(COMMAND "${python}" -c "${question}" "${prefix}" OUTPUT_VARIABLE python_site ERROR_QUIET)
  endif()
endforeach()
if(NOT python_site)
  set(python_site lib/python3/site-packages)
  message(STATUS "For Python, put ${prefix}/${python_site} on PYTHONPATH")
endif()
