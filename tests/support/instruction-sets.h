/* The instruction sets that tests run on. */
#ifndef INSTRUCTION_SETS_H
#define INSTRUCTION_SETS_H

/* Those that the processor has, ended by NULL. The first call names the others in a TAP comment,
 * which scripts/test repeats in its summary. */
const char *const *instruction_sets (void);

void use_instruction_set (const char *name);

#endif
