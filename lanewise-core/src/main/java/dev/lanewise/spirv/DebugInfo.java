package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.report.Location;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds each instruction's line, and the embedded sources, in core debug instructions and in
 * NonSemantic.Shader.DebugInfo.100. Debug information that makes no sense is passed over.
 */
final class DebugInfo {
    private static final int DEBUG_GLOBAL_VARIABLE = 18;
    private static final int DEBUG_LOCAL_VARIABLE = 26;
    private static final int DEBUG_DECLARE = 28;
    private static final int DEBUG_SOURCE = 35;
    private static final int DEBUG_SOURCE_CONTINUED = 102;
    private static final int DEBUG_LINE = 103;
    private static final int DEBUG_NO_LINE = 104;

    /** Ends the comments that glslang puts before a source. */
    private static final String FIRST_LINE = "#line 1\n";

    final Location[] locations;
    final Map<String, String> sources = new HashMap<>();

    private final ModuleIndex contents;
    private final Location unknown;
    private final Map<Integer, String> strings = new HashMap<>();
    private final Map<String, StringBuilder> texts = new HashMap<>();
    private StringBuilder text = new StringBuilder();
    private Location current;
    private int budget = SpirvModule.MAX_BYTES;

    DebugInfo(ModuleIndex contents, String file) {
        this.contents = contents;
        unknown = Location.of(file);
        current = unknown;
        locations = new Location[contents.instructions.size()];
        // A line is kept past the end of its block, because some compilers do not repeat it in the next.
        for (SpirvInstruction in : contents.instructions) {
            accept(in);
            locations[in.index()] = current;
            if (in.opcode() == SpvOpFunctionEnd) {
                current = unknown;
            }
        }
        for (Map.Entry<String, StringBuilder> entry : texts.entrySet()) {
            String source = entry.getValue().toString();
            int start = source.startsWith("// OpModuleProcessed") ? source.indexOf(FIRST_LINE) : -1;
            sources.put(entry.getKey(), start < 0 ? source : source.substring(start + FIRST_LINE.length()));
        }
    }

    private void accept(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpString -> strings.put(in.resultId(), in.string(0));
            case SpvOpLine -> current = location(in.operand(0), in.operand(1));
            case SpvOpNoLine -> current = unknown;
            case SpvOpSource -> {
                if (in.count() > 3) {
                    startSource(in.operand(2), in.string(3));
                }
            }
            case SpvOpSourceContinued -> continueSource(in.string(0));
            case SpvOpExtInst, SpvOpExtInstWithForwardRefsKHR -> {
                if (contents.instructionSets
                        .getOrDefault(in.operand(0), "")
                        .startsWith("NonSemantic.Shader.DebugInfo")) {
                    nonSemantic(in);
                }
            }
            default -> {}
        }
    }

    private void nonSemantic(SpirvInstruction in) {
        switch (in.operand(1)) {
            case DEBUG_SOURCE -> {
                if (in.count() > 3) {
                    startSource(in.operand(2), string(in.operand(3)));
                }
            }
            case DEBUG_SOURCE_CONTINUED -> continueSource(string(in.operand(2, 0)));
            case DEBUG_LINE -> current = debugLocation(in, 2);
            case DEBUG_NO_LINE -> current = unknown;
            case DEBUG_GLOBAL_VARIABLE -> declare(contents.find(in.operand(9, 0)), in);
            case DEBUG_DECLARE -> {
                SpirvInstruction local = contents.find(in.operand(2, 0));
                if (local != null && local.operand(1, 0) == DEBUG_LOCAL_VARIABLE) {
                    declare(contents.find(in.operand(3, 0)), local);
                }
            }
            default -> {}
        }
    }

    /** Gives a variable the name and line of its description, which has them in the same operands for either kind. */
    private void declare(@Nullable SpirvInstruction variable, SpirvInstruction description) {
        if (variable != null && variable.opcode() == SpvOpVariable) {
            contents.annotations.nameIfUnnamed(variable.resultId(), string(description.operand(2, 0)));
            locations[variable.index()] = debugLocation(description, 4);
        }
    }

    /** Reads a DebugSource and a line from two operands in a row. */
    private Location debugLocation(SpirvInstruction in, int operand) {
        SpirvInstruction source = contents.find(in.operand(operand, 0));
        SpirvInstruction line = contents.find(in.operand(operand + 1, 0));
        if (source == null || line == null || line.opcode() != SpvOpConstant) {
            return unknown;
        }
        return location(source.operand(2, 0), line.operand(0, 0));
    }

    private Location location(int fileId, int line) {
        return line > 0 ? new Location(fileName(fileId), line) : unknown;
    }

    private String fileName(int id) {
        return string(id).isEmpty() ? unknown.file() : string(id);
    }

    private void startSource(int fileId, String start) {
        text = new StringBuilder();
        texts.putIfAbsent(fileName(fileId), text);
        continueSource(start);
    }

    /** Strings may be named many times over, so the sum of the sources is capped. */
    private void continueSource(String more) {
        if (budget >= more.length()) {
            budget -= more.length();
            text.append(more);
        }
    }

    private String string(int id) {
        return strings.getOrDefault(id, "");
    }
}
