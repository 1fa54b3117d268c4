// Written by tools/document.
#include "core/layout/labels.cpp"
