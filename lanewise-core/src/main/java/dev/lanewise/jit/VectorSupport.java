package dev.lanewise.jit;

import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the intrinsics behind the Vector API. They are the JDK's own affair, so only a known version's are used. */
final class VectorSupport {
    /** An intrinsic's type, and the one method of its last parameter. */
    record Intrinsic(MethodTypeDesc type, Method fallback) {}

    private static final int KNOWN_JDK = 25;
    private static final String PACKAGE = "jdk.internal.vm.vector";
    private static final String NAME = PACKAGE + ".VectorSupport";
    private static final Map<String, Intrinsic> INTRINSICS = new ConcurrentHashMap<>();
    private static final Map<String, Integer> NUMBERS = new ConcurrentHashMap<>();

    static final ClassDesc CLASS = ClassDesc.of(NAME);

    /** The byte offset of the first element in an array of ints or floats, or 0 if the intrinsics cannot be used. */
    static final long ARRAY_BASE = open();

    private VectorSupport() {}

    static boolean available() {
        return ARRAY_BASE > 0;
    }

    private static long open() {
        try {
            if (Runtime.version().feature() != KNOWN_JDK) {
                return 0;
            }
            Method export = Class.forName(VectorModule.MODULES)
                    .getMethod("addExports", Module.class, String.class, Module.class);
            for (String name : List.of(PACKAGE, "jdk.internal.misc")) {
                export.invoke(null, Object.class.getModule(), name, VectorSupport.class.getModule());
            }
            return Class.forName("jdk.internal.misc.Unsafe")
                    .getField("ARRAY_INT_BASE_OFFSET")
                    .getLong(null);
        } catch (ReflectiveOperationException e) {
            return 0;
        }
    }

    static int number(String name) {
        return NUMBERS.computeIfAbsent(name, _ -> {
            try {
                return type().getField(name).getInt(null);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("the JDK lacks " + name, e);
            }
        });
    }

    static Intrinsic intrinsic(String name) {
        return INTRINSICS.computeIfAbsent(name, _ -> {
            for (Method method : type().getMethods()) {
                if (method.getName().equals(name)) {
                    for (Method function : method.getParameterTypes()[method.getParameterCount() - 1].getMethods()) {
                        if (Modifier.isAbstract(function.getModifiers())) {
                            return new Intrinsic(typeOf(method), function);
                        }
                    }
                }
            }
            throw new LinkageError("the JDK lacks " + name);
        });
    }

    static MethodTypeDesc typeOf(Method method) {
        return MethodTypeDesc.ofDescriptor(MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                .toMethodDescriptorString());
    }

    private static Class<?> type() {
        try {
            return Class.forName(NAME);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("the JDK lacks " + NAME, e);
        }
    }
}
