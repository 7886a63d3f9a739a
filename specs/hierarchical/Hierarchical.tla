---------------------------- MODULE Hierarchical ----------------------------
(***************************************************************************)
(* Hierarchical real-time collection: the whole system, and what it must   *)
(* do.  Read Heaplets, CrossSet, HeapletMarking and HeapletSweeping first. *)
(***************************************************************************)
EXTENDS HeapletSweeping, Uniform

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block : Allocate(t, s, b)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

TracingStep(c) == BeginMarking(c) \/ ScanField(c) \/ \E n \in Node : PickGrey(c, n)

\* Figure 3b.
HeapletStep(h) ==
    \/ TracingStep(h)
    \/ PickDescendant(h) \/ SkipDescendant(h)
    \/ PickCross(h) \/ SkipCross(h)
    \/ FinishMarking(h)
    \/ FreeMonitor(h) \/ Delete(h) \/ AbortDeletion(h) \/ FreeRetired(h) \/ SweepPast(h)

\* Figure 3c.
CycleStep ==
    \/ TracingStep(Cycle)
    \/ \E n \in Node : SkipGrey(Cycle, n)
    \/ FinishCycleMarking
    \/ Uncross \/ KeepCross

Next == MutatorStep \/ CycleStep \/ \E h \in Heaplet : HeapletStep(h)

StepOf(c) == IF c = Cycle THEN CycleStep ELSE HeapletStep(c)

\* Each collector keeps getting time, if only between the cycles of a sporadic
\* collector of higher priority.  Nothing is asked of the mutators.
Spec ==
    /\ Init /\ [][Next]_vars
    /\ \A c \in Running : WF_vars(StepOf(c))
    /\ \A c \in {d \in Running : Preemptors[d] # {}} : SF_vars(StepOf(c))

-----------------------------------------------------------------------------
(* Properties.  NoLiveFreed, NoFreeTouched, ContentsPreserved,             *)
(* GarbageEventuallyFreed and CrossSetWellFormed come from other modules.  *)

TypeOK ==
    /\ HeapTypeOK /\ CrossSetTypeOK
    /\ touchedFree \in BOOLEAN
    /\ phase \in [Collector -> {"idle", "marking", "sweeping"}]
    /\ \A c \in Collector :
          /\ marked[c] \subseteq Scope[c] /\ grey[c] \subseteq Scope[c] \cup {Globals}
          /\ scanning[c] \in Node \cup {Null} /\ nextField[c] \in AnyField \cup {0}
          /\ walkAt[c] \in Below[c] \cup {Null} /\ sweepAt[c] \in Scope[c] \cup {Null}
          /\ crossAt[c] \in 0..(CrossSlots + Globals)
    /\ hold \in [Block -> 0..Cycle]
    /\ retired \subseteq allocated

\* The nodes that collector c has yet to pick, and what the fields hold that it has yet to scan.
Unpicked(c) ==
    LET walked  == IF walkAt[c] = Null THEN {} ELSE {b \in Below[c] : b >= walkAt[c]}
        entries == IF crossAt[c] = 0 THEN {} ELSE EntriesFrom(crossAt[c])
    IN  grey[c] \cup walked \cup {m \in entries : IsOutside(m, c)}

Ahead(c) ==
    LET n    == scanning[c]
        rest == IF n = Null THEN {} ELSE {field[n][f] : f \in {g \in FieldsOf(n) : g >= nextField[c]}}
    IN  rest \cup UNION {Children(m) : m \in Unpicked(c) \ retired}

\* 3.2, for each collector: every white object that a program can reach hangs by
\* white objects from a field that the collector has yet to scan.
WeakTricolour ==
    LET live == Reachable
    IN  \A c \in {d \in Collector : Marking(d)} :
           LET white == (Scope[c] \ marked[c]) \ retired
           IN  live \cap white \subseteq Closure(Ahead(c) \cap white, white)

\* Every live object with a cross-reference is on the cross set.
CrossSetComplete ==
    {n \in Reachable \cup {Globals} : \E v \in Children(n) : IsCross(n, v)}
        \subseteq EntriesFrom(1)

\* Whatever the others are doing, a collector that has the processor can go on.
NeverWaits == \A c \in Running : MayRun(c) => ENABLED StepOf(c)

CycleTerminates == \A c \in Running : []<>(phase[c] = "idle")

\* All that the heaplets can free alone: garbage to which no cycle leads that
\* passes through two heaplets.
AcyclicGarbage ==
    LET spanning == {a \in Garbage : \E b \in Children(a) :
                        Home[b] # Home[a] /\ a \in Closure({b}, Block)}
    IN  Garbage \ Closure(spanning, Block)

AcyclicGarbageFreed == \A b \in Block : []<>(b \notin AcyclicGarbage)

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec

\* The protocol that is proved for any size.
Pending(c, unpicked) ==
    [n \in (unpicked \cup {scanning[c]}) \cap (InUse \cup {Globals}) |->
        {f \in FieldsOf(n) : n \in unpicked \/ f >= nextField[c]}] @@ NoFields

Proved == INSTANCE HeapletProtocol WITH
    Field <- AnyField, Ref <- AnyNode, Layout <- Layouts,
    Home <- [n \in AnyNode |-> IF n = Null THEN Root ELSE HomeOf[n]],
    Page <- Block, PageOf <- [n \in AnyNode |-> IF n \in Block THEN PageOf[n] ELSE 1],
    Walks <- [c \in Collector |-> {h \in Heaplet : Descends(h, c)}],
    allocated <- InUse, cross <- crossBit, marking <- {c \in Collector : Marking(c)},
    field <- TLCEval([n \in Block \ InUse |-> [f \in AnyField |-> Null]] @@ Padded(field)),
    marked <- TLCEval([c \in Collector |-> IF Marking(c) THEN marked[c] ELSE {}]),
    pending <- [c \in Collector |-> IF Marking(c) THEN Pending(c, Unpicked(c)) ELSE NoFields],
    doomed <- {b \in InUse : Condemned(b)},
    dead <- IF phase[Cycle] = "sweeping" THEN InUse \ marked[Cycle] ELSE {}

RefinesProvedProtocol == Proved!Spec
=============================================================================
