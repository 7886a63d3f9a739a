/*
 * Logs the heap of one Lua 5.4 state to the file that GCVERIFY_LOG names.
 *
 * No store is hooked, so none can be overlooked. Each time that the marker takes over from the
 * program, this walks all that the program can reach, and logs what has changed: first colours,
 * then references. A barrier that has run thus shows just before its store. An object that dies
 * between two walks is never logged.
 */
#include "lprefix.h"

#include <stdlib.h>

#include "gcverify.h"
#include "hook.h"
#include "lfunc.h"
#include "lgc.h"
#include "lstring.h"
#include "ltable.h"

typedef struct Seen Seen;

/* A reference as it was last logged. Records are reused, and their births tell them apart. */
typedef struct {
  Seen *target, *key;
  size_t target_birth, key_birth;
  int is_weak;
} Field;

struct Seen {
  GCObject *object;
  Seen *next_in_bucket, *next_to_visit, *next_white;
  Field *fields;
  size_t count, capacity, birth, walk, marking;
  const char *colour;
  int is_finalizable;
};

enum { BUCKETS = 1 << 18 };

static const char WHITE[] = "white", GREY[] = "grey", BLACK[] = "black";
static gcv_writer out;
static Seen *buckets[BUCKETS], *spare, *to_visit, *whites, roots;
static size_t births, walks, markings, next_field;
static int has_run = 1;

static void *must(void *result) {
  if (result == NULL) {
    perror("gcverify's hook");
    abort();
  }
  return result;
}

static void flush(void) { must(gcv_flush(&out) == 0 ? &out : NULL); }

static Seen **place_of(const GCObject *object) {
  Seen **place = &buckets[(uintptr_t)object / 16 % BUCKETS];
  while (*place != NULL && (*place)->object != object) place = &(*place)->next_in_bucket;
  return place;
}

/* An old object that the next young collection will scan again is grey, whatever its bit says. */
static const char *colour_of(const GCObject *object) {
  if (iswhite(object)) return WHITE;
  return isblack(object) && getage(object) != G_OLD0 && getage(object) != G_OLD1 && getage(object) != G_TOUCHED2 ? BLACK : GREY;
}

static Seen *meet(GCObject *object, int is_immortal) {
  Seen **place = place_of(object);
  if (*place == NULL) {
    Seen *seen = spare != NULL ? spare : must(calloc(1, sizeof *seen));
    spare = seen->next_in_bucket;
    *seen = (Seen){.object = object, .fields = seen->fields, .capacity = seen->capacity, .birth = ++births,
                   .marking = markings, .colour = colour_of(object)};
    *place = seen;
    gcv_event event;
    gcv_begin(&event, "alloc");
    gcv_address(&event, "obj", object);
    gcv_text(&event, "colour", seen->colour == WHITE ? NULL : seen->colour);
    gcv_flag(&event, "immortal", is_immortal);
    gcv_end(&event, &out);
  }
  return *place;
}

static void log_colour(Seen *seen) {
  const char *colour = colour_of(seen->object), *logged = seen->marking == markings ? seen->colour : WHITE;
  if (colour != logged && colour == WHITE) gcv_move(&out, seen->object, seen->object, WHITE, NULL, 0);
  if (colour != logged && colour != WHITE) gcv_object(&out, colour == GREY ? "shade" : "scan", seen->object);
  seen->colour = colour;
  seen->marking = markings;
}

/* Has this walk visit an object. */
static Seen *reach(GCObject *object, Seen *likely) {
  if (object == NULL) return NULL;
  Seen *seen = likely != NULL && likely->object == object ? likely : meet(object, 0);
  if (seen->walk != walks) {
    log_colour(seen);
    if (seen->colour == WHITE) {
      seen->next_white = whites;
      whites = seen;
    }
    seen->walk = walks;
    seen->next_to_visit = to_visit;
    to_visit = seen;
  }
  return seen;
}

/* The holder's next field. */
static void refer(Seen *holder, GCObject *object, int is_weak, GCObject *key) {
  size_t index = next_field++;
  if (index == holder->capacity) {
    holder->capacity = 2 * index + 4;
    holder->fields = must(realloc(holder->fields, holder->capacity * sizeof(Field)));
  }
  if (index == holder->count) holder->fields[holder->count++] = (Field){0};
  Field *old = &holder->fields[index];
  if (object == NULL && old->target == NULL) return;
  Field now = {reach(object, old->target), reach(object == NULL ? NULL : key, old->key), 0, 0, is_weak};
  now.target_birth = now.target == NULL ? 0 : now.target->birth;
  now.key_birth = now.key == NULL ? 0 : now.key->birth;
  if (now.target_birth != old->target_birth || now.key_birth != old->key_birth || is_weak != old->is_weak) {
    if (holder == &roots) gcv_root(&out, index, object, 1);
    else gcv_store(&out, holder->object, index, object, is_weak, now.key == NULL ? NULL : key);
    *old = now;
  }
}

#define STRONG(object) refer(seen, (GCObject *)(object), 0, NULL)
#define OBJECT_IN(value) (iscollectable(value) ? gcvalue(value) : NULL)

/* Strings are values, which no weak table drops. */
static int can_die(const GCObject *object) { return object != NULL && novariant(object->tt) != LUA_TSTRING; }

/* Its fields are the metatable, then a key and a value for each node, then the array. */
static void visit_table(global_State *g, Seen *seen, Table *table) {
  const TValue *mode = table->metatable == NULL ? NULL : luaH_getshortstr(table->metatable, g->tmname[TM_MODE]);
  const char *letters = mode != NULL && ttisstring(mode) ? svalue(mode) : "";
  int has_weak_keys = strchr(letters, 'k') != NULL, has_weak_values = strchr(letters, 'v') != NULL;
  STRONG(table->metatable);
  for (int index = 0; index < allocsizenode(table); index++) {
    Node *node = gnode(table, index);
    GCObject *key = isempty(gval(node)) ? NULL : gckeyN(node), *value = OBJECT_IN(gval(node));
    int is_key_weak = has_weak_keys && can_die(key), is_value_weak = has_weak_values && can_die(value);
    refer(seen, key, is_key_weak, NULL);
    refer(seen, value, is_value_weak, is_key_weak && !is_value_weak ? key : NULL);
  }
  for (size_t index = 0, size = luaH_realasize(table); index < size; index++) {
    GCObject *value = OBJECT_IN(&table->array[index]);
    refer(seen, value, has_weak_values && can_die(value), NULL);
  }
}

static void visit_prototype(Seen *seen, Proto *prototype) {
  STRONG(prototype->source);
  for (int index = 0; index < prototype->sizek; index++) STRONG(OBJECT_IN(&prototype->k[index]));
  for (int index = 0; index < prototype->sizep; index++) STRONG(prototype->p[index]);
  for (int index = 0; index < prototype->sizeupvalues; index++) STRONG(prototype->upvalues[index].name);
  for (int index = 0; index < prototype->sizelocvars; index++) STRONG(prototype->locvars[index].varname);
}

static void visit_thread(Seen *seen, lua_State *thread) {
  for (StkId slot = thread->stack; slot != NULL && slot < thread->top; slot++) STRONG(OBJECT_IN(s2v(slot)));
  for (UpVal *open = thread->openupval; open != NULL; open = open->u.open.next) STRONG(open);
}

static void visit(global_State *g, Seen *seen) {
  GCObject *object = seen->object;
  if (object->tt == LUA_VTABLE) visit_table(g, seen, gco2t(object));
  if (object->tt == LUA_VPROTO) visit_prototype(seen, gco2p(object));
  if (object->tt == LUA_VTHREAD) visit_thread(seen, gco2th(object));
  if (object->tt == LUA_VLCL) {
    STRONG(gco2lcl(object)->p);
    for (int index = 0; index < gco2lcl(object)->nupvalues; index++) STRONG(gco2lcl(object)->upvals[index]);
  }
  if (object->tt == LUA_VCCL) {
    for (int index = 0; index < gco2ccl(object)->nupvalues; index++) STRONG(OBJECT_IN(&gco2ccl(object)->upvalue[index]));
  }
  if (object->tt == LUA_VUSERDATA) {
    STRONG(gco2u(object)->metatable);
    for (int index = 0; index < gco2u(object)->nuvalue; index++) STRONG(OBJECT_IN(&gco2u(object)->uv[index].uv));
  }
  if (object->tt == LUA_VUPVAL) {
    /* To close it is to store its value into a field of its own. */
    if (!upisopen(gco2upv(object))) STRONG(NULL);
    STRONG(OBJECT_IN(gco2upv(object)->v));
  }
}

static void reach_finalizable(GCObject *list) {
  for (; list != NULL; list = list->next) {
    Seen *seen = reach(list, NULL);
    if (!seen->is_finalizable) gcv_object(&out, "finalizable", list);
    seen->is_finalizable = 1;
  }
}

void hook_look(lua_State *L) {
  global_State *g = G(L);
  Seen *seen = &roots;
  if (!has_run) return;
  has_run = 0;
  walks++;
  whites = NULL;
  next_field = 0;
  STRONG(L);
  STRONG(g->mainthread);
  STRONG(OBJECT_IN(&g->l_registry));
  for (int type = 0; type < LUA_NUMTAGS; type++) STRONG(g->mt[type]);
  reach_finalizable(g->finobj);
  reach_finalizable(g->tobefnz);
  while ((seen = to_visit) != NULL) {
    to_visit = seen->next_to_visit;
    next_field = 0;
    visit(g, seen);
    size_t used = next_field;
    while (next_field < seen->count) STRONG(NULL);
    seen->count = used;
  }
  /* The program goes on, so a barrier that has not run by now is missing. */
  gcv_root(&out, 0, L, 1);
  flush();
}

void hook_program_ran(void) { has_run = 1; }

void hook_begin_mark(global_State *g, int is_young) {
  if (out.file == NULL) {
    out.file = must(fopen(must(getenv("GCVERIFY_LOG")), "w"));
    gcv_header(&out, "insertion");
    for (GCObject *fixed = g->fixedgc; fixed != NULL; fixed = fixed->next) meet(fixed, 1);
  }
  gcv_event event;
  gcv_begin(&event, "begin-mark");
  gcv_flag(&event, "sticky", is_young);
  gcv_end(&event, &out);
  markings += !is_young;
  has_run = 1;
}

void hook_end_mark(void) {
  for (Seen *seen = whites; seen != NULL; seen = seen->next_white) log_colour(seen);
  gcv_phase(&out, "end-mark", NULL);
  flush();
}

/* The other half of the entry goes at the next walk. */
void hook_clear(Table *table, const TValue *value, int is_for_key) {
  Seen *seen = *place_of(obj2gco(table));
  size_t nodes = (size_t)allocsizenode(table), offset = (uintptr_t)value - (uintptr_t)table->node;
  size_t index = offset < nodes * sizeof(Node) ? offset / sizeof(Node) * 2 + (is_for_key ? 1 : 2)
                                               : 1 + 2 * nodes + (size_t)(value - table->array);
  if (seen != NULL && seen->walk == walks && index < seen->count) {
    gcv_clear(&out, table, index);
    seen->fields[index] = (Field){0};
  }
}

void hook_finalize(GCObject *object) {
  Seen *seen = *place_of(object);
  if (seen != NULL && seen->is_finalizable) {
    gcv_object(&out, "finalize", object);
    seen->is_finalizable = 0;
  }
  has_run = 1;
}

void hook_free(GCObject *object) {
  Seen **place = place_of(object), *seen = *place;
  if (seen != NULL) {
    gcv_object(&out, "free", object);
    *place = seen->next_in_bucket;
    seen->object = NULL;
    seen->next_in_bucket = spare;
    spare = seen;
  }
}

void hook_shutdown(void) {
  if (out.file != NULL) gcv_phase(&out, "shutdown", NULL);
}

void hook_skipped(int is_needed) {
  static int has_told;
  if (is_needed && !has_told++) fputs("The removed barrier was needed.\n", stderr);
}
