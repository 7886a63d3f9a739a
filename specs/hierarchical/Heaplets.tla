------------------------------ MODULE Heaplets ------------------------------
(***************************************************************************)
(* The tree of heaplets, and the settings of the protocol.  Sections and   *)
(* figures are those of Pizlo, Hosking and Vitek, Hierarchical Real-time   *)
(* Garbage Collection (LCTES 2007).                                        *)
(*                                                                         *)
(* The tree is fixed.  A heaplet that is created later behaves like one    *)
(* that has been empty, with an idle collector, until then.                *)
(***************************************************************************)
EXTENDS Heap, Sequences

CONSTANTS
    Parent,         \* Parent[h] < h.  Heaplet 1 is the root, with parent 0.
    Home,           \* Home[b]: the heaplet of block b, in rising order
    PageSize,       \* blocks on a page
    CycleCollector, \* whether it runs
    CrossTest,      \* "text" (section 3) or "figure-8"
    DescendantScan, \* "in-use" (3.2) or "not-condemned" (3.3)
    Off             \* the safeguards that are taken away

Safeguards ==
    {"write-barrier", "cross-barrier", "allocate-black", "deletion-barrier",
     "hold-count", "abort-deletion", "in-use-check", "dequeue-check",
     "uncross-on-delete", "pin-monitor",
     \* These are not in the paper; see docs/findings.md.
     "uncross-barrier", "dangling-check", "retire-aborted", "cross-overflow"}

On(safeguard) == safeguard \notin Off

Heaplet == DOMAIN Parent
Root    == 1

ASSUME /\ Parent[Root] = 0 /\ \A h \in Heaplet \ {Root} : Parent[h] \in 1..(h - 1)
       /\ Home \in [Block -> Heaplet]
       /\ \A a, b \in Block : a < b => Home[a] <= Home[b]
       /\ PageSize \in Nat \ {0} /\ CycleCollector \in BOOLEAN
       /\ CrossTest \in {"text", "figure-8"}
       /\ DescendantScan \in {"in-use", "not-condemned"}
       /\ Off \subseteq Safeguards

\* Static fields are the fields of a class object in the root heaplet (3.3).
HomeOf == Append(Home, Root)

RECURSIVE Descends(_, _)
Descends(g, h) == g # Root /\ (Parent[g] = h \/ Descends(Parent[g], h))

-----------------------------------------------------------------------------
\* A heaplet's collector has the heaplet's number.  The cycle collector is last.
Cycle     == Len(Parent) + 1
Collector == Heaplet \cup {Cycle}
Running   == IF CycleCollector THEN Collector ELSE Heaplet

\* The blocks that a collector marks, and those that it walks for up-references.
Scope == [c \in Collector |-> {b \in Block : c \in {Home[b], Cycle}}]
Below == [c \in Collector |-> {b \in Block : Descends(Home[b], c)}]

\* A page belongs to one heaplet (3.4).  It goes by the number of its first block.
PageOf == [b \in Block |-> b - ((b - After(0, Scope[Home[b]])) % PageSize)]

\* Section 3: a reference that is neither internal nor an up-reference.
IsCross(n, v) == v # Null /\ Home[v] # HomeOf[n] /\ ~Descends(HomeOf[n], Home[v])

\* Figure 8 has the test of descent the other way round.
LooksCross(n, v) ==
    IF CrossTest = "text" THEN IsCross(n, v)
    ELSE v # Null /\ Home[v] # HomeOf[n] /\ ~Descends(Home[v], HomeOf[n])
=============================================================================
