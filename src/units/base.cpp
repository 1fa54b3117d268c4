// Written by tools/document.
#include "core/base/runtime.cpp"
