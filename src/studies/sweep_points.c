/* A point is the case with a row of the trajectory laid over it. */
#include "studies/sweep_points.h"

#include <math.h>
#include <string.h>

#include "io/files/csv.h"
#include "run/folder.h"
#include "run/summary.h"

/* The columns of sweep.csv: a point's conditions, and then these of its summary. */
static const char CONDITIONS[] = "point,time,altitude,density,temperature,speed,angle_of_attack,sideslip";
enum { CONDITION_COLUMNS = 8 };
static const char *const COLUMNS[] = {"mach",
                                      "knudsen",
                                      "drag",
                                      "lift",
                                      "side_force",
                                      "moment_x",
                                      "moment_y",
                                      "moment_z",
                                      "drag_coefficient",
                                      "lift_coefficient",
                                      "side_force_coefficient",
                                      "moment_x_coefficient",
                                      "moment_y_coefficient",
                                      "moment_z_coefficient",
                                      "heat_load",
                                      "peak_heat_flux",
                                      "peak_shear",
                                      "converged",
                                      "steps",
                                      "wall_seconds",
                                      NULL};

Status point_case(const Sweep *sweep, int point, Case *setup) {
    CaseSource source = *sweep->source;
    Status status = trajectory_override(sweep->trajectory, point, &source);
    if (status == STATUS_OK)
        status = case_parse(&source, setup);
    return status == STATUS_OK ? STATUS_OK
                               : FAIL(status, "point %d of the sweep: %s", point + 1, error_message());
}

static Path point_path(const Sweep *sweep, int point, const char *extension) {
    char name[32];
    (void)snprintf(name, sizeof name, "point-%04d%s", point + 1, extension);
    return path_join(sweep->options->directory, name);
}

Path point_folder(const Sweep *sweep, int point) {
    return point_path(sweep, point, "");
}

Path point_log(const Sweep *sweep, int point) {
    return point_path(sweep, point, ".log");
}

bool point_is_finished(const Sweep *sweep, int point) {
    return summary_number(sweep->points[point].summary, "finished") == 1;
}

/* The distance between two flight conditions counts a factor of e in density as 1. It only ranks starting
 * points, so its weights are rough. */
static const double SPEED_WEIGHT = 3;      /* heating goes as the density times the cube of the speed */
static const double SPEED_OFFSET = 1;      /* m/s; keeps the logarithm finite for a gas at rest */
static const double DEGREES_PER_UNIT = 10; /* between the streams' directions */
static const double OTHER_MESH_PENALTY =
    100; /* a body has another kind of mesh at zero angle, which is no use */

static double distance(const Freestream *a, const Freestream *b) {
    double density = fabs(log(a->density / b->density));
    double speed = fabs(log((a->speed + SPEED_OFFSET) / (b->speed + SPEED_OFFSET)));
    double angle = hypot(a->angle_of_attack - b->angle_of_attack, a->sideslip - b->sideslip);
    bool other_mesh =
        (a->angle_of_attack == 0) != (b->angle_of_attack == 0) || (a->sideslip == 0) != (b->sideslip == 0);
    return density + SPEED_WEIGHT * speed + angle / DEGREES_PER_UNIT + (other_mesh ? OTHER_MESH_PENALTY : 0);
}

int point_neighbour(const Sweep *sweep, int point) {
    int nearest = -1;
    double least = INFINITY;
    for (int n = 0; n < point; n++) {
        double apart = distance(&sweep->points[n].freestream, &sweep->points[point].freestream);
        if (point_is_finished(sweep, n) && apart <= least) {
            least = apart;
            nearest = n;
        }
    }
    return nearest;
}

/* A point that did not finish keeps its conditions, but shows no loads. */
static void write_row(FILE *file, const Sweep *sweep, int n) {
    const Point *point = &sweep->points[n];
    const Freestream *stream = &point->freestream;
    const Trajectory *trajectory = sweep->trajectory;
    double altitude = stream->altitude >= 0 ? stream->altitude : NAN;
    if (trajectory->has[TRAJECTORY_ALTITUDE])
        altitude = trajectory->values[n][TRAJECTORY_ALTITUDE];
    double row[sizeof COLUMNS / sizeof *COLUMNS + CONDITION_COLUMNS];
    int count = 0;
    row[count++] = n + 1;
    row[count++] = trajectory->has[TRAJECTORY_TIME] ? trajectory->values[n][TRAJECTORY_TIME] : NAN;
    row[count++] = altitude;
    row[count++] = stream->density;
    row[count++] = stream->temperature;
    row[count++] = stream->speed;
    row[count++] = stream->angle_of_attack;
    row[count++] = stream->sideslip;
    for (const char *const *column = COLUMNS; *column; column++) {
        double missing = strcmp(*column, "converged") == 0 ? 0 : NAN;
        row[count++] = point_is_finished(sweep, n) ? summary_number(point->summary, *column) : missing;
    }
    csv_write_row(file, row, count);
}

Status points_write_table(const Sweep *sweep) {
    Path path = path_join(sweep->options->directory, SWEEP_NAME);
    FILE *file = NULL;
    TRY(staged_open(path.text, &file));
    (void)fputs(CONDITIONS, file);
    for (const char *const *column = COLUMNS; *column; column++)
        (void)fprintf(file, ",%s", *column);
    (void)fputc('\n', file);
    for (int n = 0; n < sweep->count; n++)
        write_row(file, sweep, n);
    return staged_close(path.text, file);
}
