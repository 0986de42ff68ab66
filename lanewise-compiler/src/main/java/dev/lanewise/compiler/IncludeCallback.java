package dev.lanewise.compiler;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandles;
import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;

/** Lets shaderc ask {@link Includes} for files. Only a shader that has an include pays for making the upcall. */
final class IncludeCallback {
    private record Compilation(Native calls, Includes includes, long outOfMemory) {}

    private static final int RELATIVE = 0;
    private static final ScopedValue<Compilation> CURRENT = ScopedValue.newInstance();
    private static final long RESOLVER = upcall();

    private IncludeCallback() {}

    /** Runs a compilation, whose shaderc options are {@code options}, with includes switched on. */
    static long during(Native c, long options, Includes includes, LongSupplier compile) {
        // Results live until the calls end, so the releaser need do nothing: any harmless function serves.
        c.call(
                "shaderc_compile_options_set_include_callbacks",
                options,
                RESOLVER,
                c.address("spvSoftwareVersionString"));
        Compilation compilation = new Compilation(c, includes, result(c, "", "out of memory"));
        return ScopedValue.where(CURRENT, compilation).call(compile::getAsLong);
    }

    private static long upcall() {
        FunctionDescriptor shape =
                FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        try {
            return Linker.nativeLinker()
                    .upcallStub(
                            MethodHandles.lookup().findStatic(IncludeCallback.class, "resolve", shape.toMethodType()),
                            shape,
                            Arena.global())
                    .address();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the resolver is missing", e);
        }
    }

    /** A shaderc_include_resolve_fn. It must not throw, which would end the process. */
    static long resolve(long unusedData, long requested, long type, long includer, long depth) {
        Compilation compilation = CURRENT.get();
        Native c = compilation.calls;
        try {
            Includes.Included found = compilation.includes.resolve(
                    Native.string(requested), (int) type == RELATIVE, Native.string(includer), (int) depth);
            return result(c, found.name(), found.text());
        } catch (LanewiseException e) {
            Finding why = e.findings().getFirst();
            // The log has room for a message alone, so it must name the included file where the fault lies in that.
            boolean elsewhere = !why.location().file().equals(compilation.includes.mainFile());
            return result(c, "", (elsewhere ? why.location() + ": " : "") + why.message());
        } catch (RuntimeException e) {
            return result(c, "", e.toString());
        } catch (OutOfMemoryError e) {
            return compilation.outOfMemory;
        }
    }

    /** Makes a shaderc_include_result. An empty name means failure, and then the content says why. */
    private static long result(Native c, String name, String content) {
        byte[] nameBytes = name.getBytes(StandardCharsets.UTF_8);
        byte[] contentBytes = content.getBytes(StandardCharsets.UTF_8);
        return c.struct(c.copy(nameBytes), nameBytes.length, c.copy(contentBytes), contentBytes.length, 0);
    }
}
