// Written by tools/document.
#include "core/layout/density.cpp"
#include "core/layout/labels.cpp"
