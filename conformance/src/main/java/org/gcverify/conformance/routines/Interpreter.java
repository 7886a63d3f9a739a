package org.gcverify.conformance.routines;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_2;
import static org.objectweb.asm.Opcodes.ICONST_3;
import static org.objectweb.asm.Opcodes.ICONST_4;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.impl.multiprocessor.Access;
import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.multiprocessor.Routine;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Runs a routine's bytecode up to its next call of the {@link Processor}, where all of its state is
 * in its frames.
 */
final class Interpreter {
  private static final int MOST_INSTRUCTIONS = 1_000_000;
  private static final int DEEPEST = 64;

  /** A call of the processor, without its receiver. */
  record Call(List<Datum> arguments) {}

  /** Stands for a thread's processor. Its abstract methods are where the interpreter stops. */
  static final class Stopping extends Processor {
    Stopping(int thread) {
      super(thread);
    }

    @Override
    public void say(String phrase, int first, int second, int third) {
      throw new UnsupportedOperationException();
    }

    @Override
    public int access(Access kind, int address, int value, int second) {
      throw new UnsupportedOperationException();
    }
  }

  private final List<Frame> frames;
  private @Nullable Call stop;

  /** It changes the frames, the innermost of which is last. */
  Interpreter(List<Frame> frames) {
    this.frames = frames;
  }

  /** Makes the first frame. */
  void begin(Routine routine, Processor cpu) {
    Handle run =
        new Handle(
            Opcodes.H_INVOKEINTERFACE,
            Type.getInternalName(Routine.class),
            "run",
            Type.getMethodDescriptor(Type.VOID_TYPE, Type.getType(Processor.class)),
            true);
    try {
      invoke(
          run, List.of(new Datum.Constant(routine), new Datum.Constant(cpu)), routine.getClass());
    } catch (ReflectiveOperationException | Unsplittable unusable) {
      throw new BadInput(
          Place.of(routine.getClass().getName()), "a routine " + unusable.getMessage());
    }
  }

  /** Empty if the routine has ended. */
  Optional<Call> run() {
    try {
      for (int count = 0; stop == null && !frames.isEmpty(); count++) {
        if (count == MOST_INSTRUCTIONS) {
          throw new Unsplittable("must not loop for ever without using its Processor");
        }
        Frame frame = frames.get(frames.size() - 1);
        execute(frame.code.at(frame.next++), frame);
      }
      return Optional.ofNullable(stop);
    } catch (Unsplittable refused) {
      throw new BadInput(place(frames), "a routine " + refused.getMessage());
    } catch (InvocationTargetException failed) {
      throw thrownHere(requireNonNull(failed.getCause()), frames);
    } catch (ReflectiveOperationException unusable) {
      throw new BadInput(place(frames), "a routine uses what cannot be loaded: " + unusable);
    } catch (RuntimeException thrown) {
      throw thrownHere(thrown, frames);
    }
  }

  /** Makes an exception seem to come from a routine's own code, and throws it. */
  static RuntimeException thrownHere(Throwable thrown, List<Frame> frames) {
    List<StackTraceElement> trace = new ArrayList<>(frames.stream().map(Frame::place).toList());
    Collections.reverse(trace);
    trace.removeIf(each -> each.getClassName().equals(Processor.class.getName()));
    thrown.setStackTrace(trace.toArray(StackTraceElement[]::new));
    return ExceptionUtils.asRuntimeException(thrown);
  }

  /** The innermost line that is not in gcverify's shared parts. */
  static Place place(List<Frame> frames) {
    StackTraceElement line =
        frames.stream()
            .reduce(
                (outer, inner) ->
                    inner.code.owner().getName().startsWith("org.gcverify.impl.") ? outer : inner)
            .orElseThrow()
            .place();
    return Place.of(String.valueOf(line.getFileName())).at(line.getLineNumber());
  }

  private void execute(AbstractInsnNode instruction, Frame frame)
      throws ReflectiveOperationException {
    int opcode = instruction.getOpcode();
    switch (opcode) {
      case -1, NOP, CHECKCAST -> {}
      case ACONST_NULL -> frame.push(new Datum.Constant(null));
      case ICONST_M1, ICONST_0, ICONST_1, ICONST_2, ICONST_3, ICONST_4, ICONST_5 ->
          frame.push(new Datum.Num(opcode - ICONST_0));
      case BIPUSH, SIPUSH -> frame.push(new Datum.Num(((IntInsnNode) instruction).operand));
      case LDC -> {
        Object constant = ((LdcInsnNode) instruction).cst;
        frame.push(
            constant instanceof String text
                ? new Datum.Constant(text.intern())
                : Host.datum(constant, int.class, 0));
      }
      case ILOAD, ALOAD -> frame.push(frame.locals[((VarInsnNode) instruction).var]);
      case ISTORE, ASTORE -> frame.locals[((VarInsnNode) instruction).var] = frame.pop();
      case IINC -> {
        IincInsnNode step = (IincInsnNode) instruction;
        frame.locals[step.var] =
            Arithmetic.combine(IADD, new Datum.Num(step.incr), (Datum.Num) frame.locals[step.var]);
      }
      case POP -> frame.pop();
      case DUP -> frame.push(frame.stack.get(frame.stack.size() - 1));
      case IADD, ISUB, IMUL, IDIV, IREM, ISHL, ISHR, IUSHR, IAND, IOR, IXOR ->
          frame.push(Arithmetic.combine(opcode, frame.popNumber(), frame.popNumber()));
      case INEG -> frame.push(Arithmetic.combine(ISUB, frame.popNumber(), new Datum.Num(0)));
      case TABLESWITCH, LOOKUPSWITCH ->
          frame.next =
              frame.code.indexOf(Arithmetic.select(instruction, frame.popNumber().value()));
      case IRETURN, ARETURN, RETURN -> {
        frames.remove(frames.size() - 1);
        if (opcode != RETURN && !frames.isEmpty() && wantsResult(frames.get(frames.size() - 1))) {
          frames.get(frames.size() - 1).push(frame.pop());
        }
      }
      default -> {
        if (instruction instanceof JumpInsnNode jump) {
          frame.next =
              Arithmetic.jumps(opcode, frame) ? frame.code.indexOf(jump.label) : frame.next;
        } else {
          useObjects(instruction, frame);
        }
      }
    }
  }

  /** A reference to a method that has a result can stand for one that has none. */
  private static boolean wantsResult(Frame caller) {
    return !((MethodInsnNode) caller.code.at(caller.next - 1)).desc.endsWith(")V");
  }

  private void useObjects(AbstractInsnNode instruction, Frame frame)
      throws ReflectiveOperationException {
    int opcode = instruction.getOpcode();
    Class<?> here = frame.code.owner();
    switch (opcode) {
      case GETFIELD, GETSTATIC -> {
        FieldInsnNode field = (FieldInsnNode) instruction;
        frame.push(
            Host.read(
                Host.load(field.owner, here),
                field.name,
                opcode == GETSTATIC ? null : objectIn(frame.pop())));
      }
      case IALOAD, BALOAD, AALOAD -> {
        Datum.Num index = frame.popNumber();
        frame.push(Host.element(objectIn(frame.pop()), index));
      }
      case ARRAYLENGTH -> frame.push(new Datum.Num(Array.getLength(objectIn(frame.pop()))));
      case INVOKEVIRTUAL, INVOKEINTERFACE, INVOKESTATIC, INVOKESPECIAL -> {
        MethodInsnNode call = (MethodInsnNode) instruction;
        int tag =
            switch (opcode) {
              case INVOKESTATIC -> Opcodes.H_INVOKESTATIC;
              case INVOKESPECIAL -> Opcodes.H_INVOKESPECIAL;
              default -> Opcodes.H_INVOKEVIRTUAL;
            };
        invoke(
            new Handle(tag, call.owner, call.name, call.desc, call.itf),
            frame.pop(Type.getArgumentCount(call.desc) + (opcode == INVOKESTATIC ? 0 : 1)),
            here);
      }
      case INVOKEDYNAMIC -> {
        InvokeDynamicInsnNode site = (InvokeDynamicInsnNode) instruction;
        if (!site.bsm.getOwner().endsWith("/LambdaMetafactory")) {
          throw new Unsplittable("cannot join strings, or compare records");
        }
        frame.push(
            new Datum.Closure(
                (Handle) site.bsmArgs[1], frame.pop(Type.getArgumentCount(site.desc))));
      }
      case NEW -> throw raised(Host.load(((TypeInsnNode) instruction).desc, here));
      case NEWARRAY, ANEWARRAY -> throw new Unsplittable("cannot make an array");
      case PUTFIELD, PUTSTATIC, IASTORE, BASTORE, AASTORE ->
          throw new Unsplittable("cannot write to a field or an array; declare a word for it");
      default ->
          throw new Unsplittable(
              "computes only with int and boolean, with no cast to another number and no"
                  + " instanceof");
    }
  }

  /** To make an exception is to throw it. */
  private RuntimeException raised(Class<?> type) {
    if (!Throwable.class.isAssignableFrom(type)) {
      return new Unsplittable("cannot make an object");
    }
    Throwable thrown;
    try {
      thrown = (Throwable) type.getConstructor().newInstance();
    } catch (ReflectiveOperationException needsArguments) {
      thrown = new RuntimeException(type.getSimpleName());
    }
    return thrownHere(thrown, frames);
  }

  private void invoke(Handle target, List<Datum> arguments, Class<?> here)
      throws ReflectiveOperationException {
    Class<?> type = Host.load(target.getOwner(), here);
    Class<?> actual = type;
    if (target.getTag() == Opcodes.H_INVOKEVIRTUAL
        || target.getTag() == Opcodes.H_INVOKEINTERFACE) {
      Datum receiver = arguments.get(0);
      Optional<Datum.Closure> lambda =
          receiver instanceof Datum.Closure made
              ? Optional.of(made)
              : Host.closureOf(objectIn(receiver));
      if (lambda.isPresent() && Code.of(type, target.getName(), target.getDesc()).isEmpty()) {
        Class<?> maker =
            receiver instanceof Datum.Closure
                ? makerOf(lambda.get())
                : objectIn(receiver).getClass();
        invoke(
            lambda.get().body(),
            Stream.concat(lambda.get().captured().stream(), arguments.stream().skip(1)).toList(),
            maker);
        return;
      }
      boolean isPrivate =
          Code.of(type, target.getName(), target.getDesc()).filter(Code::isPrivate).isPresent();
      actual = lambda.isPresent() || isPrivate ? type : objectIn(receiver).getClass();
    }
    enter(
        Code.of(actual, target.getName(), target.getDesc()).orElse(null), type, target, arguments);
  }

  /**
   * A class whose loader knows a lambda's body. The outermost frames may be gcverify's, and the
   * innermost too.
   */
  private Class<?> makerOf(Datum.Closure lambda) {
    return frames.stream()
        .<Class<?>>map(frame -> frame.code.owner())
        .filter(owner -> owner.getResource("/" + lambda.body().getOwner() + ".class") != null)
        .findFirst()
        .orElse(Routine.class);
  }

  private void enter(@Nullable Code code, Class<?> type, Handle target, List<Datum> arguments)
      throws ReflectiveOperationException {
    if (code == null) {
      frames.get(frames.size() - 1).push(Host.call(type, target, arguments));
    } else if (code.owner().equals(Stopping.class)) {
      stop = new Call(arguments.subList(1, arguments.size()));
    } else if (!code.isPlain()) {
      throw new Unsplittable("cannot use try or synchronized, as " + target.getName() + " does");
    } else if (frames.size() == DEEPEST) {
      throw new Unsplittable("may nest at most " + DEEPEST + " calls");
    } else {
      frames.add(new Frame(code, arguments));
    }
  }

  private static Object objectIn(Datum datum) {
    return requireNonNull(Host.objectOf(datum));
  }
}
