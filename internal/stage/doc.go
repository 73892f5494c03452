// Package stage connects the stages that take an input to its selected lines. Each is a package below.
//
//	ranges ─ blocks ─ units ─ filters ─ selector ─ delivery
//	                    └── entry ──┘ (package logs)
//
// A reading gets an input's blocks, on one thread or on several, and a run takes each through the later
// stages, in order. Package stream is the public face of all this, and has the contracts.
package stage
