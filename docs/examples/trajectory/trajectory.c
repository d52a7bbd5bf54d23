/* A small sphere enters the atmosphere. At each altitude Bowshock gives the drag that slows it down, starting
 * from the flow of the altitude before. Arguments are changes to the case, as for --set. */
#include <bowshock/bowshock.h>
#include <math.h>

static const char CASE[] = "gas: air\n"
                           "geometry: {shape: sphere, radius: 0.1}\n"
                           "wall: {emissivity: 0.85}\n"
                           "resolution: coarse\n";
static const double MASS = 0.2, GRAVITY = 9.5, EARTH_RADIUS = 6.371e6, DESCENT = 10e3;
enum { POINTS = 3 };

typedef struct {
    double time, altitude, speed, dive; /* `dive` is in radians below the horizon */
} Vehicle;

static BowshockStatus find_loads(Bowshock *bowshock, const Vehicle *vehicle, double *drag,
                                 double *heat_flux) {
    BowshockStatus status = bowshock_set_number(bowshock, "freestream.altitude", vehicle->altitude);
    if (status == BOWSHOCK_OK)
        status = bowshock_set_number(bowshock, "freestream.speed", vehicle->speed);
    if (status == BOWSHOCK_OK)
        status = bowshock_run(bowshock, NULL, BOWSHOCK_WARM_START);
    if (status == BOWSHOCK_OK)
        status = bowshock_result(bowshock, "drag", drag);
    return status == BOWSHOCK_OK ? bowshock_result(bowshock, "peak_heat_flux", heat_flux) : status;
}

static void descend(Vehicle *vehicle, double drag) {
    double seconds = DESCENT / (vehicle->speed * sin(vehicle->dive));
    double turn = GRAVITY / vehicle->speed - vehicle->speed / (EARTH_RADIUS + vehicle->altitude);
    vehicle->time += seconds;
    vehicle->altitude -= DESCENT;
    vehicle->speed += seconds * (GRAVITY * sin(vehicle->dive) - drag / MASS);
    vehicle->dive += seconds * turn * cos(vehicle->dive);
}

static BowshockStatus fly(Bowshock *bowshock, int rank) {
    Vehicle vehicle = {.altitude = 120e3, .speed = 7500, .dive = 0.1};
    if (rank == 0)
        (void)puts("time,altitude,speed,drag,peak_heat_flux");
    for (int point = 0; point < POINTS; point++) {
        double drag = 0, heat_flux = 0;
        BowshockStatus status = find_loads(bowshock, &vehicle, &drag, &heat_flux);
        if (status != BOWSHOCK_OK)
            return status;
        if (rank == 0)
            (void)printf("%g,%g,%g,%g,%g\n", vehicle.time, vehicle.altitude, vehicle.speed, drag, heat_flux);
        descend(&vehicle, drag);
    }
    return BOWSHOCK_OK;
}

int main(int argc, char **argv) {
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    Bowshock *bowshock = NULL;
    BowshockStatus status = bowshock_load_text(MPI_COMM_WORLD, CASE, &bowshock);
    for (int n = 1; n < argc && status == BOWSHOCK_OK; n++)
        status = bowshock_set(bowshock, argv[n]);
    if (status == BOWSHOCK_OK)
        status = fly(bowshock, rank);
    if (status != BOWSHOCK_OK && rank == 0)
        (void)fprintf(stderr, "%s\n", bowshock_error());
    bowshock_destroy(bowshock);
    MPI_Finalize();
    return (int)status;
}
