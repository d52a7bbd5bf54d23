/* The target of ES-BGK, which the ellipsoidal Fokker-Planck model has a use for too. */
#pragma once

#include "collision/model.h"

/* CollisionModel.target, at any Prandtl number. */
Target es_bgk_target_at(const Collider *collider, double prandtl, const CellState *start, double step,
                        double tolerance, FitMemory *memory);
