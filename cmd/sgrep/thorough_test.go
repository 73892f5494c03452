package main

import (
	"flag"
	"math/rand/v2"
	"slices"
)

var thorough = flag.Bool("thorough", false, "run all cases of the longest tests, as .ci/run does")

// oneIn returns a seeded sample of some cases, or with -thorough, all of them.
func oneIn[T any](n int, cases []T) []T {
	rng := rand.New(rand.NewPCG(6, 6))
	return slices.DeleteFunc(cases, func(T) bool { return !*thorough && rng.IntN(n) > 0 })
}
