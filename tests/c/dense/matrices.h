/* Checks of pt_floyd_warshall, shared by its suites and its fuzz target. */
#ifndef TESTS_MATRICES_H
#define TESTS_MATRICES_H

#include "problem.h"
#include "queries/dense/dense.h"

/* With arrays of exactly the right size. */
pt_matrix matrix_new(const problem *p, bool traced);
void matrix_free(pt_matrix *matrix);

bool matrices_are_equal(const problem *p, const pt_matrix *a, const pt_matrix *b);

/* Holds the verdict and the rows against pt_solve, and every instruction set against the portable
 * one. Says whether the matrix was filled. */
bool check_matrices(const problem *p, bool traced);

#endif
