package dev.lanewise.driver.api;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.lwjgl.vulkan.VK10.VK_ERROR_OUT_OF_HOST_MEMORY;
import static org.lwjgl.vulkan.VK10.VK_ERROR_UNKNOWN;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One entry point as a C function.
 *
 * <p>All have one signature, since linking each of a hundred would take longer than most programs run. On x64 and
 * AArch64 under Linux, integers and pointers each fill a register or a stack slot in order, floats have registers of
 * their own, and reading more of either than the caller passed is harmless.
 */
final class Upcall {
    private static final FunctionDescriptor SIGNATURE = FunctionDescriptor.of(
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_LONG,
            JAVA_FLOAT,
            JAVA_FLOAT,
            JAVA_FLOAT);

    private static final MethodHandle ENTER = enter();

    private final Method method;
    private final Class<?>[] types;
    private final boolean destroys;
    private final BiConsumer<String, Throwable> failures;

    /** For each parameter that is a structure, what makes one of an address. Found on the first call. */
    private final @Nullable Method[] factories;

    private long address;

    Upcall(Method method, BiConsumer<String, Throwable> failures) {
        this.method = method;
        this.types = method.getParameterTypes();
        this.destroys =
                method.getName().startsWith("vkDestroy") || method.getName().startsWith("vkFree");
        this.failures = failures;
        this.factories = new Method[types.length];
    }

    private static MethodHandle enter() {
        try {
            return MethodHandles.lookup().findVirtual(Upcall.class, "enter", SIGNATURE.toMethodType());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no method to enter by", e);
        }
    }

    Method method() {
        return method;
    }

    synchronized long address() {
        if (address == 0) {
            address = Linker.nativeLinker()
                    .upcallStub(ENTER.bindTo(this), SIGNATURE, Arena.global())
                    .address();
        }
        return address;
    }

    /** Nothing may be thrown out of here: that would end the process. */
    long enter(
            long a,
            long b,
            long c,
            long d,
            long e,
            long f,
            long g,
            long h,
            long i,
            long j,
            long k,
            float x,
            float y,
            float z) {
        try {
            return call(new long[] {a, b, c, d, e, f, g, h, i, j, k}, new float[] {x, y, z});
        } catch (Throwable failure) {
            return fail(
                    failure instanceof InvocationTargetException wrapped && wrapped.getCause() != null
                            ? wrapped.getCause()
                            : failure);
        }
    }

    private long fail(Throwable failure) {
        try {
            failures.accept(method.getName(), failure);
        } catch (Throwable _) {
            // Out of stack or memory: the result is all that can be said.
        }
        if (method.getReturnType() != int.class || method.getName().contains("Support")) {
            return 0;
        }
        return failure instanceof OutOfMemoryError ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_ERROR_UNKNOWN;
    }

    private long call(long[] integers, float[] floats) throws ReflectiveOperationException {
        Object[] arguments = new Object[types.length];
        for (int n = 0, integer = 0; n < types.length; n++) {
            if (types[n] == float.class) {
                arguments[n] = floats[n - integer];
                continue;
            }
            long bits = integers[integer++];
            if (destroys && bits == 0 && VulkanObject.class.isAssignableFrom(types[n])) {
                return 0;
            }
            arguments[n] = argument(n, bits);
        }
        if (arguments[0] instanceof VulkanObject first) {
            first.entered(method.getName());
        }
        return method.invoke(null, arguments) instanceof Number result ? result.longValue() : 0;
    }

    private Object argument(int position, long bits) throws ReflectiveOperationException {
        Class<?> type = types[position];
        if (type == long.class) {
            return bits;
        }
        if (type == int.class) {
            return (int) bits;
        }
        if (type == Out.class) {
            return new Out(Pointers.require(bits));
        }
        if (VulkanObject.class.isAssignableFrom(type)) {
            return Handles.get(bits, type.asSubclass(VulkanObject.class));
        }
        Method factory = factories[position];
        if (factory == null) {
            factory = type.getMethod("create", long.class);
            factories[position] = factory;
        }
        return factory.invoke(null, Pointers.require(bits));
    }
}
