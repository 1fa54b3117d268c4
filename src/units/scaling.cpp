// Written by tools/document.
#include "core/scaling/als.cpp"
#include "core/scaling/cone.cpp"
#include "core/scaling/transformed.cpp"
