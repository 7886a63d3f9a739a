package org.gcverify.conformance.routines;

import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Memory;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What a routine may use of the Java objects around it: whatever cannot change. */
final class Host {
  private static final Pattern PURE =
      Pattern.compile(
          "java/lang/(Math\\.(abs|min|max|floorMod|floorDiv|\\w+Exact)|(Integer|Boolean)\\.(?!get)\\w+)"
              + "|java/util/(Objects\\.requireNonNull|\\w*(List|Set|Map|Collection)\\.(get|size|isEmpty|contains|containsKey))"
              + "|java/lang/String\\.hashCode|.*\\.(ordinal|equals)");

  /**
   * Any other collection, and any other argument, could call a user's code out of the interpreter's
   * sight.
   */
  private static final Pattern PLAIN =
      Pattern.compile(
          "java\\.util\\.(ImmutableCollections\\$.*|(Arrays\\$)?ArrayList|(Linked)?Hash(Map|Set)|\\w*Enum(Set|Map))|java\\.lang\\.(String|Integer|Boolean)");

  private Host() {}

  static Class<?> load(String internalName, Class<?> beside) throws ClassNotFoundException {
    return Class.forName(internalName.replace('/', '.'), true, beside.getClassLoader());
  }

  static Datum read(Class<?> type, String name, @Nullable Object owner)
      throws IllegalAccessException {
    Field field =
        Stream.concat(FieldUtils.getAllFieldsList(type).stream(), Stream.of(type.getFields()))
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    if (type.equals(Memory.class) || (type.equals(Machine.class) && name.equals("narrator"))) {
      throw new Unsplittable("must use its Processor to read, write or say anything");
    }
    if (!Modifier.isFinal(field.getModifiers()) || !field.trySetAccessible()) {
      throw new Unsplittable(
          "may read only final fields, unlike '" + name + "'; declare a word for it");
    }
    return datum(field.get(owner), field.getType(), 0);
  }

  static Datum element(Object array, Datum.Num index) {
    if (index.value() < 0 || index.value() >= Array.getLength(array)) {
      throw new ArrayIndexOutOfBoundsException(index.value());
    }
    return datum(
        Array.get(array, index.value()), array.getClass().getComponentType(), index.sources());
  }

  /** Calls a method of the JDK that only computes. The arguments begin with any receiver. */
  static Datum call(Class<?> type, Handle target, List<Datum> arguments)
      throws ReflectiveOperationException {
    if (!PURE.matcher(target.getOwner() + "." + target.getName()).matches()) {
      throw new Unsplittable(
          "cannot call "
              + type.getSimpleName()
              + "."
              + target.getName()
              + (target.getName().equals("iterator") ? "; loop by index" : ""));
    }
    for (Datum argument : arguments) {
      if (argument instanceof Datum.Constant constant
          && !isPlain(constant.object())
          && !type.equals(Objects.class)) {
        throw new Unsplittable(
            "can use "
                + target.getName()
                + " only on numbers, strings, enums and the JDK's plain collections");
      }
    }
    Class<?>[] types =
        MethodType.fromMethodDescriptorString(target.getDesc(), type.getClassLoader())
            .parameterArray();
    Method method = type.getMethod(target.getName(), types);
    int first = arguments.size() - types.length;
    int sources = 0;
    @Nullable Object[] values = new Object[types.length];
    for (int index = 0; index < types.length; index++) {
      Datum argument = arguments.get(first + index);
      if (argument instanceof Datum.Num number) {
        sources |= number.sources();
        values[index] =
            types[index].equals(boolean.class)
                ? (Object) (number.value() != 0)
                : (Object) number.value();
      } else {
        values[index] = objectOf(argument);
      }
    }
    return datum(
        method.invoke(first == 0 ? null : objectOf(arguments.get(0)), values),
        method.getReturnType(),
        sources);
  }

  private static boolean isPlain(@Nullable Object object) {
    return object == null
        || object instanceof Enum
        || PLAIN.matcher(object.getClass().getName()).matches();
  }

  /** A lambda that was made with the collector. */
  static Optional<Datum.Closure> closureOf(Object lambda) throws ReflectiveOperationException {
    if (!lambda.getClass().isHidden() || !(lambda instanceof Serializable)) {
      return Optional.empty();
    }
    SerializedLambda form =
        (SerializedLambda) MethodUtils.invokeMethod(lambda, true, "writeReplace");
    List<Datum> captured = new ArrayList<>();
    Type[] parameters = Type.getArgumentTypes(form.getImplMethodSignature());
    int receivers = form.getImplMethodKind() == Opcodes.H_INVOKESTATIC ? 0 : 1;
    for (int index = 0; index < form.getCapturedArgCount(); index++) {
      Object value = form.getCapturedArg(index);
      boolean isPrimitive =
          index >= receivers && parameters[index - receivers].getSort() < Type.ARRAY;
      captured.add(datum(value, isPrimitive ? int.class : Object.class, 0));
    }
    return Optional.of(
        new Datum.Closure(
            new Handle(
                form.getImplMethodKind(),
                form.getImplClass(),
                form.getImplMethodName(),
                form.getImplMethodSignature(),
                false),
            captured));
  }

  static @Nullable Object objectOf(Datum datum) {
    if (datum instanceof Datum.Constant constant) {
      return constant.object();
    }
    throw new Unsplittable("can only call a lambda, or pass it on");
  }

  static Datum datum(@Nullable Object value, Class<?> type, int sources) {
    if (!type.isPrimitive()) {
      return new Datum.Constant(value);
    }
    if (value instanceof Boolean truth) {
      return new Datum.Num(truth ? 1 : 0, sources, false);
    }
    if (value instanceof Integer number) {
      return new Datum.Num(number, sources, false);
    }
    throw new Unsplittable("computes only with int and boolean");
  }
}
