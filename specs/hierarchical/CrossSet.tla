------------------------------ MODULE CrossSet ------------------------------
(***************************************************************************)
(* The objects that have had a cross-reference (3.1): a sparse array, with *)
(* a stack of its unused slots.  An object finds its slot through a token  *)
(* in its monitor (3.4).                                                   *)
(*                                                                         *)
(* The paper does not say what happens when the array is full.  Here the   *)
(* object is then noted in a bitmap, which a scan reads after the array.   *)
(* A position is a slot, or CrossSlots + n for node n in the bitmap.       *)
(*                                                                         *)
(* Each node has room for a monitor just before it in memory, which is the *)
(* order that 3.4 warns of.  So inflating a monitor never runs out of room.*)
(***************************************************************************)
EXTENDS Heaplets

CONSTANT CrossSlots
ASSUME CrossSlots \in Nat

VARIABLES
    crossSlot,      \* crossSlot[i]: a node, or Null
    freeSlots,      \* the unused slots, the next to be used first
    overflow,       \* the nodes that found the array full
    crossBit,       \* the nodes whose header says that they are on the set
    monitor,        \* monitor[n]: "none", "pinned", "unpinned" or "freed"
    token           \* token[n]: the slot of node n, or 0

entryVars == <<crossSlot, freeSlots, overflow>>
crossVars == <<entryVars, crossBit, monitor, token>>

CrossSetTypeOK ==
    /\ crossSlot \in [1..CrossSlots -> Node \cup {Null}]
    /\ freeSlots \in Seq(1..CrossSlots)
    /\ overflow \subseteq Node /\ crossBit \subseteq Node
    /\ monitor \in [Node -> {"none", "pinned", "unpinned", "freed"}]
    /\ token \in [Node -> 0..CrossSlots]

CrossSetInit ==
    /\ crossSlot = [i \in 1..CrossSlots |-> Null]
    /\ freeSlots = [i \in 1..CrossSlots |-> i]
    /\ overflow = {} /\ crossBit = {}
    /\ monitor = [n \in Node |-> "none"]
    /\ token = [n \in Node |-> 0]

EntryAt(p) ==
    IF p <= CrossSlots THEN crossSlot[p]
    ELSE IF p - CrossSlots \in overflow THEN p - CrossSlots ELSE Null

\* The nodes at position p and beyond.
EntriesFrom(p) == {EntryAt(q) : q \in p..(CrossSlots + Globals)} \ {Null}

\* A scan stops at every slot, used or not.  It starts after 0 and ends at 0.
PositionAfter(p) ==
    IF p < CrossSlots THEN p + 1 ELSE After(p, {CrossSlots + n : n \in overflow})

PositionOf(n) == IF token[n] # 0 THEN token[n] ELSE CrossSlots + n

HasRoom == freeSlots # <<>> \/ On("cross-overflow")

\* addCross of figure 8.
AddCross(n) ==
    /\ crossBit' = crossBit \cup {n}
    /\ monitor' = [monitor EXCEPT ![n] =
           IF @ # "none" THEN @ ELSE IF On("pin-monitor") THEN "pinned" ELSE "unpinned"]
    /\ IF freeSlots = <<>>
       THEN /\ overflow' = overflow \cup {n}
            /\ UNCHANGED <<crossSlot, freeSlots, token>>
       ELSE /\ crossSlot' = [crossSlot EXCEPT ![Head(freeSlots)] = n]
            /\ token' = [token EXCEPT ![n] = Head(freeSlots)]
            /\ freeSlots' = Tail(freeSlots)
            /\ UNCHANGED overflow

Vacate(p) ==
    IF p <= CrossSlots
    THEN /\ crossSlot' = [crossSlot EXCEPT ![p] = Null]
         /\ freeSlots' = <<p>> \o freeSlots
         /\ UNCHANGED overflow
    ELSE /\ overflow' = overflow \ {p - CrossSlots}
         /\ UNCHANGED <<crossSlot, freeSlots>>

\* The node's own record of being on the set.
Forget(n) == crossBit' = crossBit \ {n} /\ token' = [token EXCEPT ![n] = 0]

\* Entries, header bits, tokens and the free list all tell the same story.
CrossSetWellFormed ==
    /\ EntriesFrom(1) = crossBit
    /\ \A n \in crossBit : EntryAt(PositionOf(n)) = n /\ n \in allocated \cup {Globals}
    /\ \A i \in 1..CrossSlots :
          IF crossSlot[i] = Null THEN \E k \in DOMAIN freeSlots : freeSlots[k] = i
          ELSE token[crossSlot[i]] = i
    /\ \A k \in DOMAIN freeSlots : crossSlot[freeSlots[k]] = Null
=============================================================================
