/* A face bears its area times (shear stress - pressure times normal). A mirror image cancels the force across
 * its plane and the moments about the two axes in it, and doubles the rest. */
#include "transport/walls/load_sums.h"

#include "mesh/metrics.h"

static void add_moment(const double arm[3], const double force[3], double sign, double moment[3]) {
    double product[3];
    vector_cross(arm, force, product);
    vector_add_scaled(moment, sign, product);
}

void load_sums_add(LoadSums *sums, const SurfaceFace *face) {
    double force[3];
    surface_traction(face, force);
    for (int d = 0; d < 3; d++)
        force[d] *= face->area;
    vector_add_scaled(sums->total.force, 1, force);
    add_moment(face->centre, force, 1, sums->total.moment);
    sums->total.heat += face->area * face->heat_flux;
    sums->total.area += face->area;
    sums->peak.heat_flux = fmax(sums->peak.heat_flux, face->heat_flux);
    sums->peak.shear = fmax(sums->peak.shear, face->shear);
}

Loads load_sums_complete(const LoadSums *sums, const Mesh *mesh, const WindFrame *wind,
                         const double moment_point[3]) {
    /* The faces of an axisymmetric mesh are whole rings already. */
    double copies = metrics_whole_body_factor(mesh) / (mesh->axisymmetric ? 2 * M_PI : 1);
    bool has_faces = sums->peak.heat_flux > -INFINITY;
    Loads loads = {.heat_load = copies * sums->total.heat,
                   .wetted_area = copies * sums->total.area,
                   .peak_heat_flux = has_faces ? sums->peak.heat_flux : 0,
                   .peak_shear = sums->peak.shear};
    bool mirrored[3];
    for (int d = 0; d < 3; d++)
        mirrored[d] = mesh->mirrored[d] || (mesh->axisymmetric && d > 0);
    for (int d = 0; d < 3; d++) {
        loads.force[d] = mirrored[d] ? 0 : copies * sums->total.force[d];
        loads.moment[d] = mirrored[(d + 1) % 3] || mirrored[(d + 2) % 3] ? 0 : copies * sums->total.moment[d];
    }
    add_moment(moment_point, loads.force, -1, loads.moment);
    loads.drag = vector_dot(loads.force, wind->axis[0]);
    loads.lift = vector_dot(loads.force, wind->axis[1]);
    loads.side_force = vector_dot(loads.force, wind->axis[2]);
    return loads;
}
