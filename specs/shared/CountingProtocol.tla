-------------------------- MODULE CountingProtocol --------------------------
(***************************************************************************)
(* Reference counting with deferred freeing and sticky counts, for any     *)
(* size.  The theorem in proofs/tla is about this module, and Refcount     *)
(* refines it.  It keeps to the fragment that `gcverify prove` translates. *)
(*                                                                         *)
(* A place is a stack slot, a global root or a field.  The backup trace is *)
(* reduced to what it does to the counts of an object that no root leads   *)
(* to; how it finds those is the matter of MarkingProtocol.                *)
(***************************************************************************)
EXTENDS Naturals, FiniteSets

CONSTANTS
    Ref, Place, Null,
    Owner,          \* Owner[p]: the object whose field p is, or Null for a root
    Limit           \* the count at which it sticks

ASSUME /\ Place # {} /\ IsFiniteSet(Place)
       /\ Null \in Ref /\ Owner \in [Place -> Ref] /\ Limit \in Nat /\ Limit > 0

VARIABLES
    allocated,
    holds,          \* holds[p]: the reference in place p, or Null once it no longer counts
    count, toBeFreed

vars == <<allocated, holds, count, toBeFreed>>

Typed == allocated \subseteq Ref /\ holds \in [Place -> Ref] /\ count \in [Ref -> Nat] /\ toBeFreed \subseteq Ref

Init == allocated = {} /\ holds = [p \in Place |-> Null] /\ count = [r \in Ref |-> 0] /\ toBeFreed = {}

\* Within[n][r]: how many fields of n refer to r.
Within == [n \in Ref |-> [r \in Ref |-> Cardinality({p \in Place : Owner[p] = n /\ holds[p] = r})]]

\* What the roots lead to.
IsClosed(set) == \A p \in Place : Owner[p] \in set \cup {Null} => holds[p] \in set
Live          == {r \in Ref : \A set \in SUBSET Ref : IsClosed(set) => r \in set}

Up(c)      == IF c < Limit THEN c + 1 ELSE c
Down(c, k) == IF c = Limit THEN c ELSE IF c > k THEN c - k ELSE 0

Replace(p, new) ==
    LET Raised(r) == IF r = new /\ r # Null THEN Up(count[r]) ELSE count[r]
    IN  /\ holds' = [holds EXCEPT ![p] = new]
        /\ count' = [r \in Ref |-> IF r = holds[p] /\ r # Null THEN Down(Raised(r), 1) ELSE Raised(r)]
        /\ toBeFreed' = toBeFreed \cup {r \in {holds[p]} \ {Null} : count'[r] = 0}

Allocate(p, b) == b \notin allocated \cup {Null} /\ allocated' = allocated \cup {b} /\ Replace(p, b)

\* A load, a store, a copy or a drop: the value is null, or is in some place already.
Write(p, v) == (v = Null \/ \E q \in Place : holds[q] = v) /\ Replace(p, v) /\ UNCHANGED allocated

LetGo(n, gone) ==
    /\ n # Null /\ holds' = [p \in Place |-> IF Owner[p] = n THEN Null ELSE holds[p]]
    /\ count' = [r \in Ref |-> IF r \in gone \cup {Null} THEN 0 ELSE Down(count[r], Within[n][r])]
    /\ toBeFreed' = (toBeFreed \cup {r \in Ref \ {Null} : Within[n][r] > 0 /\ count'[r] = 0}) \ gone
    /\ allocated' = allocated \ gone

FreeUncounted(b) == b \in toBeFreed /\ LetGo(b, {b})
ReleaseDead(b)   == LetGo(b, {}) /\ b \in allocated \ Live

\* Any number at once, of those that nothing refers to.
SweepDead ==
    /\ allocated' \in SUBSET allocated /\ \A p \in Place : holds[p] \notin allocated \ allocated'
    /\ count' = [r \in Ref |-> IF r \in allocated' THEN count[r] ELSE 0]
    /\ toBeFreed' = toBeFreed \cap allocated' /\ UNCHANGED holds

Next ==
    \/ SweepDead
    \/ \E r \in Ref : FreeUncounted(r) \/ ReleaseDead(r) \/ \E p \in Place : Allocate(p, r) \/ Write(p, r)

Spec == Typed /\ Init /\ [][Next /\ Typed']_vars
=============================================================================
