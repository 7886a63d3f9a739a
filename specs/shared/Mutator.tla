------------------------------- MODULE Mutator -------------------------------
(***************************************************************************)
(* The most general program.  At any time, any thread may allocate, load,  *)
(* store, copy or drop a reference.  Its one restraint is memory safety:   *)
(* it names only what it holds, and the global roots.                      *)
(*                                                                         *)
(* These are the plain operations.  A collector's spec conjoins its        *)
(* barriers to them, and adds a guard only where it pauses the program.    *)
(***************************************************************************)
EXTENDS Heap

\* Any free block will do, which covers every allocation policy.
PlainAllocate(t, s, b) ==
    /\ b \notin allocated
    /\ allocated' = allocated \cup {b}
    /\ field' = [field EXCEPT ![b] = Blank(b)]
    /\ stack' = [stack EXCEPT ![t][s] = b]

PlainLoad(t, s, n, f) ==
    /\ CanAccess(t, n, f)
    /\ stack' = [stack EXCEPT ![t][s] = field[n][f]]
    /\ UNCHANGED <<allocated, field>>

PlainStore(t, n, f, v) ==
    /\ CanAccess(t, n, f)
    /\ v \in Held(t) \cup {Null}
    /\ field' = [field EXCEPT ![n][f] = v]
    /\ UNCHANGED <<allocated, stack>>

PlainCopy(t, s, from) ==
    /\ from # s /\ stack[t][from] # Null
    /\ stack' = [stack EXCEPT ![t][s] = stack[t][from]]
    /\ UNCHANGED <<allocated, field>>

PlainDrop(t, s) ==
    /\ stack[t][s] # Null
    /\ stack' = [stack EXCEPT ![t][s] = Null]
    /\ UNCHANGED <<allocated, field>>

\* Each group begins with what its steps leave alone, so that TLC rules it out at once.
PlainStep ==
    \E t \in Thread :
        \/ /\ UNCHANGED <<allocated, field>>
           /\ \E s \in Slot :
                 \/ PlainDrop(t, s)
                 \/ \E from \in Slot : PlainCopy(t, s, from)
                 \/ \E n \in Held(t) \cup {Globals} : \E f \in FieldsOf(n) : PlainLoad(t, s, n, f)
        \/ /\ UNCHANGED <<allocated, stack>>
           /\ \E n \in Held(t) \cup {Globals}, v \in Held(t) \cup {Null} : \E f \in FieldsOf(n) : PlainStore(t, n, f, v)
        \/ \E s \in Slot, b \in Block : PlainAllocate(t, s, b)

-----------------------------------------------------------------------------
Reachable == Closure(OnStacks \cup Children(Globals), Block)
Garbage   == allocated \ Reachable

NoLiveFreed == Reachable \subseteq allocated

\* Garbage stays garbage until it is freed.  This form spares TLC a tableau.
GarbageEventuallyFreed == \A b \in Block : []<>(b \in allocated => b \in Reachable)

\* All that a program could ever observe.
Visible ==
    <<stack, [n \in (Reachable \cap allocated) \cup {Globals} |-> field[n]]>>

\* What a program can observe changes by its own operations alone.
ContentsPreserved == [][PlainStep \/ Visible' = Visible]_heapVars
=============================================================================
