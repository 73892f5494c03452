// PLACE points reg at the text in SI plus the offset with index k of the table in DI.
#define PLACE(table, k, reg) \
	MOVQ (table+8*k)(DI), reg \
	ADDQ SI, reg

// SIEVE_PLACES points R8 to R11 at the places of the sieve in DI.
#define SIEVE_PLACES \
	PLACE(Sieve_offset, 0, R8)  \
	PLACE(Sieve_offset, 1, R9)  \
	PLACE(Sieve_offset, 2, R10) \
	PLACE(Sieve_offset, 3, R11)

// PROBE_PLACES points R8 to R15 at the places of the probe in DI.
#define PROBE_PLACES \
	PLACE(Probe_offset, 0, R8)  \
	PLACE(Probe_offset, 1, R9)  \
	PLACE(Probe_offset, 2, R10) \
	PLACE(Probe_offset, 3, R11) \
	PLACE(Probe_offset, 4, R12) \
	PLACE(Probe_offset, 5, R13) \
	PLACE(Probe_offset, 6, R14) \
	PLACE(Probe_offset, 7, R15)
