// Written by tools/document.
#include "core/axes/matches.cpp"
#include "core/axes/partial.cpp"
#include "core/axes/project.cpp"
#include "core/axes/solve.cpp"
#include "core/axes/spatial.cpp"
#include "core/axes/stages.cpp"
#include "core/axes/table_axes.cpp"
#include "core/axes/table_profiles.cpp"
