"""The release, for pip and for matching the compiled solver. CMakeLists.txt reads it here too."""
__version__ = "0.1.0"
