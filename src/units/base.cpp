// Written by tools/document.
#include "core/base/runtime.cpp"
#include "core/base/threads.cpp"
