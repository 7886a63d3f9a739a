--------------------------- MODULE MetronomeBounds --------------------------
(***************************************************************************)
(* The algebra behind gcverify timing for the Metronome: Bacon et al.,     *)
(* LCTES 2005, sections 3.3, 3.4 and 4.3.  A load is the allocation into   *)
(* the mature heap in a second of the major cycle's time.                  *)
(***************************************************************************)
EXTENDS Reals

CONSTANTS
    a, eta, m, s,   \* allocation rate, survival, live memory, heap
    RT, RS, RN,     \* the rates of tracing, sweeping and evacuating
    u, rho,         \* utilization, fragmentation
    c               \* any load

ASSUME a \in Real /\ eta \in Real /\ m \in Real /\ s \in Real /\ RT \in Real /\ RS \in Real /\ RN \in Real
ASSUME u \in Real /\ rho \in Real /\ c \in Real
ASSUME a > 0 /\ eta > 0 /\ eta <= 1 /\ m > 0 /\ RT > 0 /\ RS > 0 /\ RN > 0 /\ u > 0 /\ u < 1 /\ rho >= 0 /\ c > 0

Gamma    == u / (1 - u)                         \* (1)
Dilation == 1 - ((a * eta) / RN) * Gamma        \* (4)

PlainLoad   == a * Gamma
NurseryLoad == (a * eta * Gamma) / Dilation

Extra(load, heap) == load * (m / RT + heap / RS)    \* (3) and (5)
Margin(load)      == 1 - (3 * load * (1 + rho)) / RS
HeapFor(load)     == (m * (1 + rho) * (1 + (3 * load) / RT)) / Margin(load)
LoadIn(heap)      == (heap / (1 + rho) - m) / (3 * (m / RT + heap / RS))

\* With HeapFor, LoadIn and these take the place of (10) and (11).
PlainUtilization(load)   == load / (load + a)
NurseryUtilization(load) == load / (load + a * eta * (1 + load / RN))

-----------------------------------------------------------------------------
SolvesEquation6     == HeapFor(c) = (m + 3 * Extra(c, HeapFor(c))) * (1 + rho)
LoadInverts         == LoadIn(HeapFor(c)) = c
LargerHeapsSuffice  == s >= HeapFor(c) => s >= (m + 3 * Extra(c, s)) * (1 + rho)
IsEquation8         == rho = 0 => HeapFor(c) / m = (RT * RS + 3 * c * RS) / (RT * RS - 3 * c * RT)

THEOREM HeapSize == Margin(c) > 0 => SolvesEquation6 /\ LoadInverts /\ LargerHeapsSuffice /\ IsEquation8

TooSmall == s < (m + 3 * Extra(c, s)) * (1 + rho)

THEOREM NoHeap == Margin(c) <= 0 /\ s > 0 => TooSmall

PlainInverts   == PlainUtilization(PlainLoad) = u
NurseryInverts == NurseryUtilization(NurseryLoad) = u

THEOREM Inverses == Dilation > 0 => PlainInverts /\ NurseryInverts

\* The heap grows with the load, so the lighter load needs the smaller heap.
Pays             == NurseryLoad < PlainLoad
BelowEquation12  == Pays <=> u < (RN * (1 - eta)) / (a * eta + RN * (1 - eta))
BelowEquation13  == Pays <=> eta < RN / (RN + a * Gamma)
BranchesMeet     == a * eta = a - (RN * (1 / eta - 1)) / Gamma <=> (eta = 1 \/ a * eta = RN / Gamma)

THEOREM Crossover == Dilation > 0 => BelowEquation12 /\ BelowEquation13
THEOREM Bursts    == eta < 1 => BranchesMeet
=============================================================================
