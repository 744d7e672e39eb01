#define PT_FLOAT 1

#include "queries/index/customize.inc"
#include "queries/index/query.inc"
#include "queries/index/tree.inc"
