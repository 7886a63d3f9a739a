--------------------------- MODULE HeapletProtocol --------------------------
(***************************************************************************)
(* The repaired heaplet protocol with the cycle collector, for any number  *)
(* of heaplets and objects.  The theorem in proofs/tla is about this       *)
(* module, and Hierarchical refines it.  It keeps to the fragment that     *)
(* `gcverify prove` translates.                                            *)
(*                                                                         *)
(* Walks may be any relation, so every tree is covered.  The cursors are   *)
(* reduced to the fields that will still be scanned.  A step says which of *)
(* those it may give up; it may add any, as when an entry lands ahead of a *)
(* scan.  A retired object counts as deleted.                              *)
(***************************************************************************)
CONSTANTS
    Ref, Field, Thread, Slot, Collector,
    Null, Globals, Cycle,
    Layout,         \* Layout[n]: the fields that node n has
    Home,           \* Home[n]: the collector of its heaplet
    Walks           \* Walks[h]: the heaplets whose objects h scans, which are its descendants

ASSUME /\ Field # {} /\ Thread # {} /\ Slot # {}
       /\ Null \in Ref /\ Globals \in Ref /\ Null # Globals /\ Cycle \in Collector
       /\ Layout \in [Ref -> SUBSET Field] /\ Home \in [Ref -> Collector]
       /\ Walks \in [Collector -> SUBSET Collector] /\ \A n \in Ref : Home[n] # Cycle

VARIABLES
    allocated, field, stack,
    cross,          \* the cross set
    marking,        \* the collectors that are marking
    marked,         \* marked[c]: empty unless c is marking
    pending,        \* pending[c][n]: the fields of n that c will still scan
    doomed,         \* the objects that their heaplets' sweeps will delete
    dead            \* the objects that the cycle collector's sweep may take off the cross set

heapVars == <<allocated, field, stack>>
vars     == <<heapVars, cross, marking, marked, pending, doomed, dead>>

Typed ==
    /\ allocated \subseteq Ref /\ field \in [Ref -> [Field -> Ref]] /\ stack \in [Thread -> [Slot -> Ref]]
    /\ cross \subseteq Ref /\ marking \subseteq Collector /\ marked \in [Collector -> SUBSET Ref]
    /\ pending \in [Collector -> [Ref -> SUBSET Field]] /\ doomed \subseteq Ref /\ dead \subseteq Ref

Blank       == [f \in Field |-> Null]
Holds(t, r) == r # Null /\ \E s \in Slot : stack[t][s] = r
Held(t)     == {r \in Ref : Holds(t, r)}
OnStacks    == {r \in Ref : \E t \in Thread : Holds(t, r)}
Children(n) == {r \in Ref : \E f \in Field : field[n][f] = r}
Nodes       == allocated \cup {Globals}
Owns(c, n)  == c = Cycle \/ Home[n] = c
IsCross(n, v) == v # Null /\ Home[v] # Home[n] /\ Home[n] \notin Walks[Home[v]]

Init ==
    /\ allocated = {} /\ field = [n \in Ref |-> Blank] /\ stack = [t \in Thread |-> [s \in Slot |-> Null]]
    /\ cross = {} /\ marking = {} /\ marked = [c \in Collector |-> {}] /\ doomed = {} /\ dead = {}
    /\ pending = [c \in Collector |-> [n \in Ref |-> {}]]

\* Those of `cs` that are marking shade their own objects among `refs`.  The objects
\* `gone` lose their marks.  Those of `cs` may give up the fields `fs` of `holder`.
Shade(cs, refs, gone, holder, fs) ==
    /\ marked' = [c \in Collector |->
           (marked[c] \cup {n \in refs \cap allocated : c \in cs \cap marking' /\ Owns(c, n)}) \ gone]
    /\ \A c \in marking', n \in Ref \ gone :
           /\ pending[c][n] \ (IF c \in cs /\ n = holder THEN fs ELSE {}) \subseteq pending'[c][n]
           /\ n \in marked'[c] \ marked[c] => Layout[n] \subseteq pending'[c][n]

Rest == Shade({}, {}, {}, Null, {})

-----------------------------------------------------------------------------
CanAccess(t, n, f) == (n = Globals \/ Holds(t, n)) /\ f \in Layout[n]

Allocate(t, s, b) ==
    /\ b \notin Nodes \cup {Null} /\ allocated' = allocated \cup {b} /\ stack' = [stack EXCEPT ![t][s] = b]
    /\ marked' = [c \in Collector |-> IF c \in marking /\ Owns(c, b) THEN marked[c] \cup {b} ELSE marked[c]]
    /\ \A c \in marking, n \in Ref : pending[c][n] \subseteq pending'[c][n]
    /\ UNCHANGED <<field, cross, marking, doomed, dead>>

SetSlot(t, s, r) ==
    /\ stack' = [stack EXCEPT ![t][s] = r]
    /\ r = Null \/ Holds(t, r) \/ \E n \in Ref, f \in Field : CanAccess(t, n, f) /\ field[n][f] = r
    /\ UNCHANGED <<allocated, field, cross, marking, marked, pending, doomed, dead>>

Store(t, n, f, v) ==
    /\ CanAccess(t, n, f) /\ (v = Null \/ Holds(t, v)) /\ field' = [field EXCEPT ![n][f] = v]
    /\ cross' = IF IsCross(n, v) THEN cross \cup {n} ELSE cross
    /\ UNCHANGED <<allocated, stack, marking, doomed, dead>>
    /\ Shade(Collector, {field[n][f]}, {}, Null, {})

BeginMarking(c) ==
    /\ c \notin marking /\ marking' = marking \cup {c} /\ UNCHANGED <<heapVars, cross, doomed, dead>>
    /\ Shade({c}, OnStacks, {}, Null, {})
    /\ \A n \in Nodes :
          (IF Owns(c, n) THEN n = Globals ELSE Home[n] \in Walks[c] \/ n \in cross) => Layout[n] \subseteq pending'[c][n]

ScanField(c, n, f) ==
    UNCHANGED <<heapVars, cross, marking, doomed, dead>> /\ Shade({c}, {field[n][f]}, {}, n, {f})

\* The scan of a retired object can still shade something.
ShadeAny(c, r) == UNCHANGED <<heapVars, cross, marking, doomed, dead>> /\ Shade({c}, {r}, {}, Null, {})

FinishMarking(c) ==
    /\ c \in marking /\ marking' = marking \ {c} /\ \A n \in Ref : pending[c][n] = {}
    /\ marked' = [marked EXCEPT ![c] = {}] /\ UNCHANGED <<heapVars, cross, pending>>
    /\ IF c = Cycle THEN dead' \subseteq allocated \ marked[c] /\ UNCHANGED doomed
       ELSE doomed' = doomed \cup {n \in allocated \ marked[c] : Home[n] = c} /\ UNCHANGED dead

Delete(b) ==
    /\ b \in doomed /\ allocated' = allocated \ {b} /\ field' = [field EXCEPT ![b] = Blank]
    /\ cross' = cross \ {b} /\ doomed' = doomed \ {b} /\ dead' = dead \ {b} /\ UNCHANGED <<stack, marking>>
    /\ Shade(Collector, Children(b), {b}, Null, {}) \* the deletion barrier

Uncross(n) ==
    /\ n \in dead /\ cross' = cross \ {n} /\ dead' \subseteq dead /\ UNCHANGED <<heapVars, marking, doomed>>
    /\ Shade(Collector \ {Home[n]}, Children(n), {}, n, Field) \* the uncross barrier

EndCrossSweep == dead' = {} /\ UNCHANGED <<heapVars, cross, marking, doomed>> /\ Rest

Next ==
    \/ \E t \in Thread :
          \/ \E s \in Slot, r \in Ref : SetSlot(t, s, r) \/ Allocate(t, s, r)
          \/ \E n, v \in Ref, f \in Field : Store(t, n, f, v)
    \/ \E c \in Collector :
          \/ BeginMarking(c) \/ FinishMarking(c)
          \/ \E n \in Ref : ShadeAny(c, n) \/ \E f \in Field : ScanField(c, n, f)
    \/ \E n \in Ref : Delete(n) \/ Uncross(n)
    \/ EndCrossSweep

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
