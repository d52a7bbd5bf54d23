/* Tests on the sequence of loads. They need no communication, since every rank has the same sums. */
#include "solver/diagnostics/load_history.h"

#include <math.h>
#include <string.h>

#include "base/vector3.h"

/* A swing that keeps less than this of its size over two steps dies out about as fast as the residual does.
 */
static const double LASTING_SWING = 0.6;

void load_history_add(LoadHistory *history, const Loads *loads) {
    memmove(history->recent + 1, history->recent, sizeof history->recent - sizeof *history->recent);
    history->recent[0] = *loads;
    history->steps++;
}

bool loads_are_steady(const LoadHistory *history, LoadSizes bounds) {
    const Loads *now = history->recent;
    for (const Loads *before = now + 1; before <= now + LOAD_WINDOW; before++)
        if (vector_distance(before->force, now->force) > bounds.force ||
            fabs(before->heat_load - now->heat_load) > bounds.heat_load ||
            fabs(before->peak_heat_flux - now->peak_heat_flux) > bounds.peak_heat_flux)
            return false;
    return history->steps > LOAD_WINDOW;
}

/* The latest change comes first. */
static bool swings(const double changes[LOAD_WINDOW], double bound) {
    for (int n = 1; n < LOAD_WINDOW; n++)
        if (changes[n - 1] * changes[n] >= 0)
            return false;
    double last_two = fabs(changes[0]) + fabs(changes[1]);
    double first_two = fabs(changes[LOAD_WINDOW - 2]) + fabs(changes[LOAD_WINDOW - 1]);
    return last_two > LASTING_SWING * first_two && fabs(changes[0]) > bound / 2;
}

bool loads_swing(const LoadHistory *history, LoadSizes bounds) {
    double drag_changes[LOAD_WINDOW], heat_changes[LOAD_WINDOW];
    for (int n = 0; n < LOAD_WINDOW; n++) {
        drag_changes[n] = history->recent[n].drag - history->recent[n + 1].drag;
        heat_changes[n] = history->recent[n].heat_load - history->recent[n + 1].heat_load;
    }
    return history->steps > LOAD_WINDOW &&
           (swings(drag_changes, bounds.force) || swings(heat_changes, bounds.heat_load));
}
