/* Four threads pass objects through one global root. With an argument, the last is freed too early. */
#include <pthread.h>
#include <stdlib.h>

#include "gcverify.h"

enum { THREADS = 4, ROUNDS = 5000 };

static void **shared;

static void *run(void *name) {
  gcv_writer log = {stdout, (const char *)name, "\"a\\b.c\"\t\001"};
  for (int round = 0; round < ROUNDS; round++) {
    void **fresh = (void **)malloc(2 * sizeof *fresh);
    gcv_alloc(&log, fresh, 2 * sizeof *fresh, "black", "heap");
    gcv_root(&log, 0, fresh + 1, 0);
    gcv_store(&log, fresh, 0, fresh, 0, fresh);
    gcv_root_of(&log, log.thread, 0, NULL);
    gcv_lock(&log);
    void **old = shared;
    shared = fresh;
    gcv_root(&log, (uintptr_t)&shared, fresh, 1);
    gcv_unlock(&log);
    if (old != NULL) {
      gcv_clear(&log, old, 0);
      gcv_move(&log, old, old, "white", NULL, 0);
      gcv_object(&log, "free", old);
      free(old);
    }
  }
  gcv_phase(&log, "thread-exit", NULL);
  return NULL;
}

int main(int count, char **arguments) {
  static char names[THREADS][2] = {"a", "b", "c", "d"};
  gcv_writer log = {stdout, NULL, arguments[1]};
  pthread_t threads[THREADS];
  gcv_header(&log, "none");
  for (int index = 0; index < THREADS; index++) pthread_create(&threads[index], NULL, run, names[index]);
  for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);
  if (count > 1) gcv_object(&log, "free", shared);
  return gcv_flush(&log);
}
