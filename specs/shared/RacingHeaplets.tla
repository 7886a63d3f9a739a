--------------------------- MODULE RacingHeaplets ---------------------------
(***************************************************************************)
(* The heaplets of Pizlo, Hosking and Vitek (LCTES 2007) with a processor  *)
(* for each thread.  With one heaplet it is mark-sweep.                    *)
(*                                                                         *)
(* The paper does not say how threads would share a work list or the cross *)
(* set.  Here both are bits of the header, which collectors walk.  A page  *)
(* has one object, each collector scans the globals, and there is no cycle *)
(* collector.                                                              *)
(***************************************************************************)
EXTENDS RacingMutator

CONSTANTS
    Parent,     \* Parent[h]: the parent of heaplet h, or 0
    Home,       \* Home[b]: the heaplet of block b
    Barrier, RootScan, AllocateColour,
    Off         \* the safeguards that are taken away

With(safeguard, instructions) == If(safeguard \notin Off, instructions)

Heaplet      == DOMAIN Parent
Threads      == 1..(Mutators + Len(Parent))
Collectors   == Threads \ Thread
HeapletOf(t) == t - Mutators

RECURSIVE Descends(_, _)
Descends(h, ancestor) == Parent[h] # 0 /\ (Parent[h] = ancestor \/ Descends(Parent[h], ancestor))

\* 3.1: neither internal nor an up-reference.
IsCross(from, to) ==
    from \in Block /\ to # Null /\ Home[from] # Home[to] /\ ~Descends(Home[from], Home[to])

Epoch(h)   == Shared("epoch", h)    \* the sense, plus 2 during a marking
Holds(b)   == Shared("holds", b)
Mailbox(t) == Signal("mailbox", t)

Running == 0   Stop == 1   Parked == 2

\* 3.4: a header is 1 for "in use", plus a colour, plus these.  A new or retired object has no colour.
Cross == 8   Retired == 16   Grey == 6

HasBit(header, bit) == (header \div bit) % 2 = 1
ColourOf(header)  == (header % 8) - (header % 2)
Paint(header, c)  == header - ColourOf(header) + c
IsMarking(epoch)  == epoch >= 2
Black(epoch)      == 2 + 2 * (epoch % 2)
White(epoch)      == 4 - 2 * (epoch % 2)

Consult(t, h) == IF HeapletOf(t) = h THEN Get(Epoch(h)) ELSE Read(Epoch(h))

Look(label, ref, n) == Then(Read(Header(ref.is)), label, ref, n)

\* Figure 8 writes the header back.  A compare-and-swap that fails looks again, as instruction i did.
Update(i, old, new, onSuccess) ==
    IF "header-cas" \in Off THEN Then(Write(Header(i.ref.is), new), "", i.ref, 0) \o onSuccess
    ELSE Then(Swap(Header(i.ref.is), old, new), "retry " \o i.label, i.ref, i.n)

Shade(t, ref) == If(ref.is # Null, Then(Consult(t, Home[ref.is]), "shade: epoch", ref, 0))

HeaderCode(t, i, got) ==
    CASE i.label = "shade"        -> Shade(t, got)
      [] i.label = "shade: epoch" -> If(IsMarking(got.is), Look("grey", i.ref, White(got.is)))
      [] i.label = "grey"         -> If(ColourOf(got.is) = i.n, Update(i, got.is, Paint(got.is, Grey), <<>>))
      [] i.label = "retry grey"   -> If(got.is = 0, Look("grey", i.ref, i.n))
      [] i.label = "cross"        -> If(~HasBit(got.is, Cross), Update(i, got.is, got.is + Cross, <<>>))
      [] i.label = "retry cross"  -> If(got.is = 0, Look("cross", i.ref, 0))

-----------------------------------------------------------------------------
\* A whole pause hides when each slot was written.
StacksAreShared == Relaxed \/ {"stack-handshake", "pause-cas", "mutator-fence"} \cap Off # {}

\* 3.5, 3.6
MutatorCode(t, i, got) ==
    CASE i.label \in ProgramLabels -> ProgramCode(t, i, got, StacksAreShared)
      [] i.label = "initialise" -> Then(Read(Epoch(Home[i.ref.is])), "born", i.ref, 0)
      [] i.label = "born" ->
             <<Write(Header(i.ref.is), 1 + IF IsMarking(got.is) /\ AllocateColour = "white" THEN White(got.is) ELSE Black(got.is))>>
      [] i.label = "before store" ->
             If(Barrier \in {"deletion", "hybrid"}, Then(Read(FieldAt(i.ref.is, i.n)), "shade", i.ref, 0))
             \o If(Barrier \in {"insertion", "hybrid"}, Shade(t, Stored(t, i)))
             \o If(IsCross(i.ref.is, Stored(t, i).is), Look("cross", i.ref, 0))
      [] i.label = "after store" ->
             If(Barrier = "steele" /\ i.ref.is # Globals /\ Stored(t, i).is # Null,
                FullFence \o Then(Read(Epoch(1)), "steele: epoch", i.ref, Stored(t, i).is))
      [] i.label = "steele: epoch" ->
             If(IsMarking(got.is), Then([Read(Header(i.n)) EXCEPT !.expected = got.is], "steele: value", i.ref, 0))
      [] i.label = "steele: value" -> If(ColourOf(got.is) = White(i.expected), Look("grey", i.ref, Black(i.expected)))
      [] i.label = "after load" -> If(Barrier = "read", Shade(t, i.ref))
      [] i.label = "asked" ->
             IF got.is # Stop THEN Again(i)
             ELSE With("mutator-fence", FullFence) \o <<Write(Mailbox(t), Parked)>> \o Then(Read(Mailbox(t)), "parked", None, 0)
      [] i.label = "parked" -> If(got.is = Parked, Again(i))
      [] OTHER -> HeaderCode(t, i, got)

-----------------------------------------------------------------------------
Take(u) ==
    IF "pause-cas" \in Off THEN Then(Read(Mailbox(u)), "running", None, 0) \o <<Write(Mailbox(u), Stop)>>
    ELSE Then(Swap(Mailbox(u), Running, Stop), "stop", None, 0)

\* Collectors take the mailboxes in one order, so two pauses cannot wait for each other.
Paused(from, to, instructions) ==
    LET Each(Body(_)) == ForEach(to - from + 1, LAMBDA k : Body(from + k - 1))
    IN  With("stack-handshake",
             Each(Take)
             \o Each(LAMBDA u : Then(Read(Mailbox(u)), "stopped", None, 0)))
        \o instructions
        \o With("stack-handshake", With("collector-fence", FullFence) \o Each(LAMBDA u : <<Write(Mailbox(u), Running)>>))

ScanStack(u) == ForEach(Slots, LAMBDA s : Then(Read(SlotAt(u, s)), "own", None, 0))
ScanStacks   == ForEach(Mutators, ScanStack)

\* The label says which of the referents are shaded.
Scan(b, label) ==
    ForEach(IF b = Globals THEN GlobalRoots ELSE Fields, LAMBDA f : Then(Read(FieldAt(b, f)), label, None, 0))

\* The first block of heaplet h above b, or Null.
NextOf(h, b) == After(b, {c \in Block : Home[c] = h})

\* A pass over the heaplet.  n is 1 once it has found a grey object.
Pass(t, label, b, n) == IF NextOf(HeapletOf(t), b) = Null THEN Call(label \o " over", None, n)
                        ELSE Look(label, Plain(NextOf(HeapletOf(t), b)), n)

Trace(t) == Pass(t, "trace", 0, 0)

\* 3.3: each object of a descendant is a root, and so is any other that is on the cross set.
IsRoot(t, b, header) ==
    header % 2 = 1 /\ ~HasBit(header, Retired) /\ (Descends(Home[b], HeapletOf(t)) \/ HasBit(header, Cross))

\* n is 2 to add a hold, and 0 to take one away.
Count(ref, n) == Then(Read(Holds(ref.is)), "count", ref, n)

MarkingCode(t, i, got) ==
    LET h == HeapletOf(t) b == i.ref.is IN
    CASE i.label = "flip" ->
             LET flip == <<Write(Epoch(h), 2 + 1 - (got.is % 2))>>
             IN  IF RootScan = "per-thread"
                 THEN Paused(1, Mutators, flip) \o ForEach(Mutators, LAMBDA u : Paused(u, u, ScanStack(u)))
                 ELSE Paused(1, Mutators, flip \o ScanStacks)
      [] i.label = "stop"    -> If(got.is = 0, Again(i))
      [] i.label = "running" -> If(got.is # Running, Again(i))
      [] i.label = "stopped" -> If(got.is # Parked, Again(i))
      [] i.label = "own"     -> If(got.is # Null /\ Home[got.is] = h, Shade(t, got))
      [] i.label = "roots"   ->
             Scan(Globals, "own") \o ForEach(Objects, LAMBDA c : If(Home[c] # h, Look("root", Plain(c), 0))) \o Call("round", None, 0)
      [] i.label = "root"    ->
             If(IsRoot(t, b, got.is),
                Count(i.ref, 2) \o (IF "retest-in-use" \in Off THEN Scan(b, "own") ELSE Look("held root", i.ref, 0)) \o Count(i.ref, 0))
      [] i.label = "held root" -> If(IsRoot(t, b, got.is), Scan(b, "own"))
      [] i.label = "count"     -> Then(Swap(Holds(b), got.is, got.is + i.n - 1), "counted", i.ref, i.n)
      [] i.label = "counted"   -> If(got.is = 0, Count(i.ref, i.n))
      [] i.label = "round"     -> Trace(t) \o IF RootScan = "rescan" THEN Call("rescan", None, 0) ELSE Call("end", None, 0)
      [] i.label = "trace"     ->
             IF ColourOf(got.is) # Grey THEN Pass(t, "trace", b, i.n)
             ELSE Then([Get(Epoch(h)) EXCEPT !.expected = got.is], "blacken", i.ref, i.n)
      [] i.label = "blacken"   ->
             Update(i, i.expected, Paint(i.expected, Black(got.is)), Scan(b, "own") \o Pass(t, "trace", b, 1))
      [] i.label = "retry blacken" -> IF got.is = 0 THEN Look("trace", i.ref, i.n) ELSE Scan(b, "own") \o Pass(t, "trace", b, 1)
      [] i.label = "trace over" -> If(i.n = 1, Trace(t))
      [] i.label = "rescan"     ->
             Paused(1, Mutators, ScanStacks \o If(Barrier = "steele", Scan(Globals, "own")) \o Pass(t, "check", 0, 0))
             \o Then(Get(Epoch(h)), "rescanned", None, 0)
      [] i.label = "check"      -> If(ColourOf(got.is) # Grey, Pass(t, "check", b, 0))
      [] i.label \in {"check over", "end"} -> Then(Get(Epoch(h)), "ending", None, 0)
      [] i.label = "ending"     -> <<Write(Epoch(h), got.is % 2)>>
      [] i.label = "rescanned"  -> If(IsMarking(got.is), Call("round", None, 0))
      [] OTHER -> HeaderCode(t, i, got)

\* 3.3: the deletion barrier, and then the test of the hold count.  The repair retires the object in between.
SweepingCode(t, i, got) ==
    LET b == i.ref.is
        FreeUnlessHeld == Then(Read(Holds(b)), "sweep: holds", i.ref, 0)
    IN
    CASE i.label = "sweep: begin" ->
             ForEach(Objects, LAMBDA c : If(Home[c] = HeapletOf(t), Look("sweep: header", Plain(c), White(got.is))))
      [] i.label = "sweep: header" ->
             IF HasBit(got.is, Retired) THEN FreeUnlessHeld
             ELSE IF ColourOf(got.is) # i.n THEN <<>>
             ELSE IF Len(Parent) = 1 THEN <<Free(b)>>
             ELSE Scan(b, "sweep: foreign")
                  \o IF "retire-first" \in Off THEN Then(Read(Holds(b)), "sweep: holds", i.ref, got.is)
                     ELSE Call("sweep: retire", i.ref, got.is)
      [] i.label = "sweep: foreign" -> If(got.is # Null /\ Home[got.is] # HeapletOf(t), Shade(t, got))
      [] i.label = "sweep: retire"  -> Update(i, i.n, 1 + Retired, If("retire-first" \notin Off, FreeUnlessHeld))
      [] i.label = "retry sweep: retire" -> If(got.is = 1 /\ "retire-first" \notin Off, FreeUnlessHeld)
      [] i.label = "sweep: holds" -> IF got.is = 0 THEN <<Free(b)>> ELSE If(i.n # 0, Call("sweep: retire", i.ref, i.n))

SweepingLabels ==
    {"sweep: begin", "sweep: header", "sweep: foreign", "sweep: retire", "retry sweep: retire", "sweep: holds"}

Code(t, i, got) ==
    IF t \in Thread THEN MutatorCode(t, i, got)
    ELSE IF i.label \in SweepingLabels THEN SweepingCode(t, i, got) ELSE MarkingCode(t, i, got)

Cycle(t) ==
    LET epoch == Get(Epoch(HeapletOf(t)))
    IN  Then(epoch, "flip", None, 0) \o Call("roots", None, 0) \o Then(epoch, "sweep: begin", None, 0)

-----------------------------------------------------------------------------
Listen(t) == Then(Read(Mailbox(t)), "asked", None, 0)

Allocate(t, s)    == Between(t) /\ Allocating(t, s, Code)
Drop(t, s)        == Between(t) /\ Dropping(t, s, Code)
Copy(t, s, from)  == Between(t) /\ Copying(t, s, from, Code)
Load(t, s, h, f)  == Between(t) /\ Loading(t, s, h, f, Code)
Store(t, h, f, s) == Between(t) /\ Storing(t, h, f, s, Code)
Answer(t)         == Between(t) /\ Run(t, <<"Answer">>, Listen(t), Code)
Collect(t)        == Between(t) /\ Run(t, <<"Collect">>, Cycle(t), Code)
Continue(t)       == ~Between(t) /\ GoOn(t, Code)

Init == Start(Threads, [epoch |-> Len(Parent), holds |-> Objects, mailbox |-> Mutators])

Next ==
    \/ \E t \in Collectors : Collect(t)
    \/ \E t \in Threads : Continue(t) \/ Drain(t) \/ Overtake(t) \/ Refresh(t)
    \/ \E t \in Thread :
          \/ Answer(t)
          \/ \E s \in Slot : Allocate(t, s) \/ Drop(t, s) \/ \E from \in Slot : Copy(t, s, from)
          \/ \E h \in 0..Slots, f \in AnyField : (\E s \in Slot : Load(t, s, h, f)) \/ \E s \in 0..Slots : Store(t, h, f, s)

\* A mutator finishes each operation.  It can answer only between two, so that fairness is strong.
IsBusy(t)  == CanMove(t, <<>>, Code)
IsAsked(t) == Between(t) /\ CanMove(t, Listen(t), Code)
Answers(t) == Between(t) /\ doing'[t] = <<"Answer">>

\* A collector that finds the mailboxes free again and again gets them.
CanCollect(t) == CanMove(t, Cycle(t), Code)

Spec ==
    /\ Init /\ [][Next]_vars
    /\ \A t \in Collectors : <>[](~CanCollect(t)) \/ []<><<Moves(t)>>_vars
    /\ \A t \in Thread : /\ []<>(~IsBusy(t)) \/ []<><<Moves(t)>>_vars
                         /\ <>[](~IsAsked(t)) \/ []<><<Answers(t)>>_vars
    /\ \A t \in Threads : MemoryIsFair(t)

CycleTerminates == \A t \in Collectors : []<>Between(t)

\* All that the heaplets can free alone: garbage to which no cycle leads that passes through two of them.
AcyclicGarbage ==
    LET garbage  == allocated \ Reachable
        spanning == {a \in garbage : \E b \in Children(a) : Home[b] # Home[a] /\ a \in Closure({b}, Block)}
    IN  garbage \ Closure(spanning, Block)

AcyclicGarbageFreed == \A b \in Block : []<>(b \notin AcyclicGarbage)

-----------------------------------------------------------------------------
(* The protocol that is proved for any size, under sc.                     *)

Named(header) ==
    CASE header = 0 -> "free" [] HasBit(header, Retired) -> "retired"
      [] OTHER -> <<"raw", "even", "odd", "grey">>[1 + ColourOf(header) \div 2]

Marks(t)       == t \in Collectors /\ IsMarking(word.epoch[HeapletOf(t)])
OwnBlocks(t)   == {b \in Block : Home[b] = HeapletOf(t)}
BeforeRoots(t) == Marks(t) /\ Labelled(t, {"roots"}) # {}

Taken(t)   == {u \in Thread \ {t} : Will(t, "store", Mailbox(u)) /\ ~Will(t, "swap", Mailbox(u))}
Stopped(t) == {u \in Taken(t) : ~Will(t, "load", Mailbox(u))}

Unscanned(t) == Tabulate(Threads, LAMBDA u : {s \in Slot : Marks(t) /\ Will(t, "load", SlotAt(u, s))})
Unwalked(t)  == IF BeforeRoots(t) THEN Block \ OwnBlocks(t) ELSE {i.ref.is : i \in Labelled(t, {"root", "held root"})}
HeldBy(t)    == LET counts == Labelled(t, {"count", "counted"}) IN IF \E i \in counts : i.n = 2 THEN Null ELSE RefOf(counts)

Pending(t) ==
    Tabulate(AnyNode, LAMBDA n : {f \in Layouts[n] : (n = Globals /\ BeforeRoots(t)) \/ Will(t, "load", FieldAt(n, f))})

Clean(t) ==
    IF Marks(t) /\ Upcoming(t).word = Epoch(HeapletOf(t)) THEN OwnBlocks(t)
    ELSE {b \in OwnBlocks(t) : Upcoming(t).label \in {"trace", "retry blacken"} /\ Upcoming(t).n = 0 /\ b < Upcoming(t).ref.is}

RoutineOf(t) ==
    IF Doing(t, "Allocate") THEN (IF Upcoming(t).label = "born" THEN "allocate" ELSE "initialise")
    ELSE IF Doing(t, "Store") THEN (IF Labelled(t, {"cross", "retry cross"}) = {} THEN "store" ELSE "cross")
    ELSE IF Doing(t, "Answer") /\ Will(t, "store", Mailbox(t)) THEN "park" ELSE "none"

MarkOf(t) ==
    IF Upcoming(t).label \in {"grey", "retry grey"} THEN Named(1 + Upcoming(t).n)
    ELSE IF RoutineOf(t) = "initialise" THEN Named(Upcoming(t).value) ELSE "none"

Proved == INSTANCE RacingProtocol WITH
    Thread <- Threads, Collector <- Collectors, Field <- AnyField, Ref <- AnyNode, Layout <- Layouts,
    Home <- [n \in AnyNode |-> Mutators + IF n \in Block THEN Home[n] ELSE 1],
    Walks <- [t \in Threads |-> {g \in Collectors : t \in Collectors /\ Descends(HeapletOf(g), HeapletOf(t))}],
    field <- Padded(field), stack <- StacksOf(Threads),
    colour <- Tabulate(AnyNode, LAMBDA n : IF n \in Block THEN Named(word.header[n]) ELSE "free"),
    cross <- {b \in Block : HasBit(word.header[b], Cross)},
    holds <- Tabulate(AnyNode, LAMBDA n : IF n \in Block THEN word.holds[n] ELSE 0),
    sense <- Tabulate(Threads, LAMBDA t : IF t \in Thread THEN "even" ELSE Named(1 + Black(word.epoch[HeapletOf(t)]))),
    marking <- {t \in Threads : Marks(t)},
    mailbox <- Tabulate(Threads, LAMBDA t : IF t \in Thread THEN <<"run", "stop", "parked">>[1 + word.mailbox[t]] ELSE "run"),
    taken <- Tabulate(Threads, Taken), stopped <- Tabulate(Threads, Stopped),
    unscanned <- Tabulate(Threads, Unscanned), unwalked <- Tabulate(Threads, Unwalked), held <- Tabulate(Threads, HeldBy),
    pending <- Tabulate(Threads, Pending), clean <- Tabulate(Threads, Clean),
    victim <- Tabulate(Threads, LAMBDA t : RefOf(Labelled(t, {"sweep: retire", "retry sweep: retire"}))),
    freeing <- Tabulate(Threads, LAMBDA t : IF Upcoming(t).op = "free" THEN BlockOf(Upcoming(t).word) ELSE Null),
    routine <- Tabulate(Threads, RoutineOf), object <- Tabulate(Threads, ObjectOf),
    place <- Tabulate(Threads, PlaceOf), value <- Tabulate(Threads, ValueOf),
    target <- Tabulate(Threads, LAMBDA t : RefOf(Labelled(t, {"shade: epoch", "grey", "retry grey"}))),
    mark <- Tabulate(Threads, MarkOf)

RefinesProvedProtocol == Proved!Spec
=============================================================================
