package dev.lanewise.compiler;

import dev.lanewise.compiler.dialect.SourceScan;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The assembler, disassembler and validator of SPIRV-Tools, through the C API of libspirv.h. */
final class SpirvTools {
    /**
     * What SPIRV-Tools objects to.
     *
     * @param index in assembly, the byte; in a binary, the instruction counted from 1, or 0 if none is blamed
     */
    record Diagnostic(int index, String message) {}

    private static final int PRESERVE_NUMERIC_IDS = 1 << 1;
    private static final int FRIENDLY_NAMES = 1 << 6;
    private static final int INDENT = 1 << 3;

    private SpirvTools() {}

    /** Assembles a text. The header's version is the target's. */
    static int[] assemble(Native c, SourceText source, TargetEnv target, boolean keepNumbers) {
        byte[] text = source.text().getBytes(StandardCharsets.UTF_8);
        long binaryOut = c.struct(0);
        long diagnosticOut = c.struct(0);
        long context = c.call("spvContextCreate", target.toolsEnv());
        try {
            int options = keepNumbers ? PRESERVE_NUMERIC_IDS : 0;
            int status = (int) c.call(
                    "spvTextToBinaryWithOptions",
                    context,
                    c.copy(text),
                    text.length,
                    options,
                    binaryOut,
                    diagnosticOut);
            if (status != 0) {
                Diagnostic problem = take(c, diagnosticOut);
                // Its own count of lines passes over those inside strings.
                String before = new String(text, 0, Math.min(problem.index, text.length), StandardCharsets.UTF_8);
                throw LanewiseException.input(
                        source.location(SourceScan.lineAt(before, before.length())), problem.message.strip());
            }
            long[] binary = Native.fields(pointer(binaryOut), 2);
            return Native.words(binary[0], binary[1]);
        } finally {
            c.call("spvBinaryDestroy", pointer(binaryOut));
            c.call("spvContextDestroy", context);
        }
    }

    /** Returns a module as assembly, with ids named after their OpName or their type. */
    static String disassemble(Native c, int[] words, Location module) {
        long textOut = c.struct(0);
        long diagnosticOut = c.struct(0);
        long context = c.call("spvContextCreate", TargetEnv.SPV_1_6.toolsEnv());
        try {
            int options = FRIENDLY_NAMES | INDENT;
            if ((int) c.call("spvBinaryToText", context, c.copy(words), words.length, options, textOut, diagnosticOut)
                    != 0) {
                throw LanewiseException.invalid(
                        module, take(c, diagnosticOut).message.strip());
            }
            return Native.string(pointer(pointer(textOut)));
        } finally {
            c.call("spvTextDestroy", pointer(textOut));
            c.call("spvContextDestroy", context);
        }
    }

    /** Returns a module's first error, or null if it has none. */
    static @Nullable Diagnostic validate(Native c, int[] words, ValidationOptions options) {
        long binary = c.struct(c.copy(words), words.length);
        long diagnosticOut = c.struct(0);
        long context = c.call("spvContextCreate", options.target().vulkan().toolsEnv());
        long settings = c.call("spvValidatorOptionsCreate");
        try {
            for (ValidationOptions.Feature feature : options.features()) {
                c.call(feature.setter(), settings, 1);
            }
            int status = (int) c.call("spvValidateWithOptions", context, settings, binary, diagnosticOut);
            Diagnostic diagnostic = take(c, diagnosticOut);
            return status == 0 ? null : diagnostic;
        } finally {
            c.call("spvValidatorOptionsDestroy", settings);
            c.call("spvContextDestroy", context);
        }
    }

    /** Reads and frees a spv_diagnostic, which starts with a line, a column, an index and the message. */
    private static Diagnostic take(Native c, long diagnosticOut) {
        long diagnostic = pointer(diagnosticOut);
        if (diagnostic == 0) {
            return new Diagnostic(0, "SPIRV-Tools rejects the module without saying why");
        }
        long[] fields = Native.fields(diagnostic, 4);
        Diagnostic result = new Diagnostic((int) fields[2], Native.string(fields[3]));
        c.call("spvDiagnosticDestroy", diagnostic);
        return result;
    }

    private static long pointer(long address) {
        return Native.fields(address, 1)[0];
    }
}
