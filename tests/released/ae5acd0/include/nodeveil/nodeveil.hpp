#pragma once

#include "nodeveil/devices.hpp"
#include "nodeveil/error.hpp"
#include "nodeveil/estimate.hpp"
#include "nodeveil/execution.hpp"
#include "nodeveil/generate.hpp"
#include "nodeveil/graph.hpp"
#include "nodeveil/plan.hpp"
#include "nodeveil/robust.hpp"
#include "nodeveil/score.hpp"
#include "nodeveil/solve.hpp"
