/* The calls that the script "build" puts into Lua's collector. */
#ifndef HOOK_H
#define HOOK_H

#include "lstate.h"

void hook_program_ran(void);
void hook_begin_mark(global_State *g, int is_young);
void hook_look(lua_State *L);
void hook_end_mark(void);
void hook_clear(Table *table, const TValue *value, int is_for_key);
void hook_finalize(GCObject *object);
void hook_free(GCObject *object);
void hook_shutdown(void);

/* In place of a barrier call that "build" has removed: says whether the barrier would have had work. */
void hook_skipped(int is_needed);

#endif
