// Written by tools/document.
#include "core/histories/harmonic.cpp"
#include "core/histories/spell_sources.cpp"
#include "core/histories/spells.cpp"
