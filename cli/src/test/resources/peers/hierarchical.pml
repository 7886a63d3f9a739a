/* The default hierarchical design for SPIN, the speed peer: the same transition system as the spec.
   A root of R objects and its child of C, at most two each, so that each has one page. One field,
   no global, one mutator, two slots, one slot in the cross set. Sets are bit masks; 0 is null.

     spin -DR=1 -DC=2 -DCYCLE=1 -a hierarchical.pml && gcc -O2 -DSAFETY -DNOREDUCE -o pan pan.c

   Hold counts, cross bits and tokens follow from the rest, and are not kept. */
#define N (R + C)
#define ROOT 0
#define CHILD 1
#define CYC 2
#define IDLE 0
#define MARKING 1
#define SWEEPING 2
#define has(set, b) (((set) >> (b)) & 1)
#define add(set, b) set = set | (1 << (b))
#define remove(set, b) set = set & ~(1 << (b))
#define home(b) ((b) > R)
#define inUse(b) has(allocated & ~retired, b)
#define checked(b) (inUse(b) -> b : 0)
#define onPage(n, b) (n != 0 && home(n) == home(b))
#define isHeld(b) (onPage(scanning[ROOT], b) || onPage(scanning[CHILD], b) || onPage(scanning[CYC], b))
#define isUnderScan(b) (scanning[ROOT] == b || scanning[CHILD] == b || scanning[CYC] == b)

/* Position 1 of the cross set is its slot, and 1 + n is object n in the overflow. */
#define entryAt(p) (p == 1 -> slot : (has(overflow, p - 1) -> p - 1 : 0))
#define positionAfter(p) (p == 1 && has(overflow, 1) -> 2 : (p <= 2 && has(overflow, 2) -> 3 : 0))

byte allocated, retired, monitored, overflow, slot, walkAt;
byte field[N + 1], stack[2], sweepAt[2];
byte phase[3], marked[3], grey[3], scanning[3], crossAt[3];
hidden byte r, k, e;

inline shade(c, x) {
  if
  :: x != 0 && phase[c] == MARKING && (c == CYC || home(x) == c) && !has(marked[c], x) ->
     assert(has(allocated, x)); add(marked[c], x); add(grey[c], x)
  :: else
  fi
}

/* NoLiveFreed: with one field, each root leads along one chain. */
inline follow(root) {
  r = root; k = 0;
  do
  :: r != 0 && k < N -> assert(has(allocated, r)); r = field[r]; k++
  :: else -> break
  od
}

inline cross(n, v) {
  if
  :: v != 0 && home(n) == ROOT && home(v) == CHILD && slot != n && !has(overflow, n) ->
     add(monitored, n);
     if :: slot == 0 -> slot = n :: else -> add(overflow, n) fi
  :: else
  fi
}

/* Takes an object off the cross set, behind the barrier of a deletion. */
inline uncross(n) {
  r = checked(field[n]);
  if :: r != 0 && home(r) != home(n) -> shade(home(r), r) :: else fi;
  shade(CYC, r);
  slot = (slot == n -> 0 : slot); remove(overflow, n)
}

inline sweepOn(h) {
  if
  :: sweepAt[h] == R || sweepAt[h] == N -> sweepAt[h] = 0; phase[h] = IDLE
  :: else -> sweepAt[h]++
  fi
}

inline release(h) {
  e = sweepAt[h];
  remove(allocated, e); remove(retired, e); remove(marked[h], e); remove(marked[CYC], e); field[e] = 0;
  follow(stack[0]); follow(stack[1]); sweepOn(h)
}

inline passEntry() {
  crossAt[CYC] = positionAfter(crossAt[CYC]);
  if :: crossAt[CYC] == 0 -> marked[CYC] = 0; phase[CYC] = IDLE :: else fi
}

#define ALLOCATE(s, b) :: d_step { b <= N && !has(allocated, b) -> add(allocated, b); stack[s] = b; e = home(b); \
  marked[e] = marked[e] | ((phase[e] == MARKING || (phase[e] == SWEEPING && b >= sweepAt[e])) << b); \
  marked[CYC] = marked[CYC] | ((phase[CYC] != IDLE) << b) }
#define LOAD(s, n) :: d_step { n != 0 -> stack[s] = field[n] }
#define STORE(n, v) :: d_step { n != 0 -> r = field[n]; shade(CYC, r); shade(home(r), r); cross(n, v); field[n] = v }
#define SLOT(s) ALLOCATE(s, 1) ALLOCATE(s, 2) ALLOCATE(s, 3) ALLOCATE(s, 4) LOAD(s, stack[0]) LOAD(s, stack[1]) \
  :: d_step { stack[1 - s] != 0 -> stack[s] = stack[1 - s] } \
  :: d_step { stack[s] != 0 -> stack[s] = 0 } \
  STORE(stack[s], 0) STORE(stack[s], stack[0]) STORE(stack[s], stack[1])

#define between(c) (phase[c] == MARKING && scanning[c] == 0)
#define tracing(c) (between(c) && (c != ROOT || walkAt == 0) && crossAt[c] == 0)
#define PICK(c, n) :: d_step { n <= N && has(grey[c], n) && tracing(c) -> remove(grey[c], n); scanning[c] = checked(n) }
#define TRACE(c) PICK(c, 1) PICK(c, 2) PICK(c, 3) PICK(c, 4) \
  :: d_step { phase[c] == IDLE -> phase[c] = MARKING; shade(c, stack[0]); shade(c, stack[1]); \
       walkAt = (c == ROOT -> R + 1 : walkAt); crossAt[c] = (c == CHILD) } \
  :: d_step { scanning[c] != 0 -> assert(has(allocated, scanning[c])); \
       r = checked(field[scanning[c]]); shade(c, r); scanning[c] = 0 }

#define atGarbage(h) (inUse(sweepAt[h]) && !has(marked[h], sweepAt[h]))
#define atFreeable(h) (has(retired, sweepAt[h]) && !isUnderScan(sweepAt[h]))
#define SWEEP(h, first) \
  :: d_step { tracing(h) && grey[h] == 0 -> phase[h] = SWEEPING; sweepAt[h] = first } \
  :: d_step { atGarbage(h) -> e = sweepAt[h]; uncross(e); remove(monitored, e); \
       if :: isHeld(e) -> add(retired, e); remove(marked[CYC], e); sweepOn(h) :: else -> release(h) fi } \
  :: d_step { atFreeable(h) -> release(h) } \
  :: d_step { sweepAt[h] != 0 && !atGarbage(h) && !atFreeable(h) -> remove(marked[h], sweepAt[h]); sweepOn(h) }

active proctype machine() {
  do
  SLOT(0) SLOT(1)
  TRACE(ROOT) SWEEP(ROOT, 1)
  :: d_step { between(ROOT) && walkAt != 0 ->
       scanning[ROOT] = checked(walkAt); walkAt = (walkAt == N -> 0 : walkAt + 1) }
  TRACE(CHILD) SWEEP(CHILD, R + 1)
  :: d_step { between(CHILD) && crossAt[CHILD] != 0 ->
       scanning[CHILD] = entryAt(crossAt[CHILD]); crossAt[CHILD] = positionAfter(crossAt[CHILD]) }
#if CYCLE
  TRACE(CYC)
  :: d_step { tracing(CYC) && grey[CYC] == 0 -> phase[CYC] = SWEEPING; crossAt[CYC] = 1 }
  :: d_step { phase[CYC] == SWEEPING -> e = entryAt(crossAt[CYC]);
       if :: e != 0 && !has(marked[CYC], e) -> uncross(e) :: else fi;
       passEntry() }
#endif
  od
}
