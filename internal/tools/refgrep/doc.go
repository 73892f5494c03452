// Package refgrep is a naive grep for the tests. Where sgrep and GNU grep
// disagree, it says which of them is right.
//
// It imports only the standard library, so it shares no code with sgrep. It
// tries every way to match at every position, and is fit only for short inputs.
// It knows the flags and the syntax that the tests generate, and returns
// ErrUnsupported for the rest. The tests check it against GNU grep on each case
// that they generate.
package refgrep
