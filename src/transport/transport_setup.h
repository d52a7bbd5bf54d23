/* Prepares the transport term of a domain. */
#pragma once

#include "transport/transport.h"

/* Leaves only the walls' inflow to be set. The domain and the collider must outlive the transport. */
Status transport_init(Transport *transport, const Domain *domain, const Collider *collider, BlockRange blocks,
                      Limiter limiter, const GasState *freestream);
/* Adds what passes over a stored distribution need. */
Status transport_init_passes(Transport *transport);
/* Also takes a zeroed transport, and one whose transport_init failed. */
void transport_release(Transport *transport);
