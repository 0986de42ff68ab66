package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The indexes of a module, which do not depend on where its source lies. Not changed once built. */
final class ModuleIndex {
    final int[] words;
    final List<SpirvInstruction> instructions;
    final Set<Integer> capabilities = new LinkedHashSet<>();
    final Set<String> extensions = new LinkedHashSet<>();
    final Map<Integer, String> instructionSets = new HashMap<>();
    final List<EntryPoint> entryPoints = new ArrayList<>();
    final Map<Integer, SpirvFunction> functions = new LinkedHashMap<>();
    final List<SpirvInstruction> globals = new ArrayList<>();
    final Annotations annotations = new Annotations();
    final TypeTable types = new TypeTable();
    int memoryModel = -1;

    private final @Nullable SpirvInstruction[] definitions;

    ModuleIndex(byte[] bytes, String file) {
        words = Binary.words(bytes, file);
        instructions = Binary.instructions(words, file);
        int highest = 0;
        for (SpirvInstruction in : instructions) {
            highest = Math.max(highest, in.resultId());
        }
        definitions = new SpirvInstruction[highest + 1];
        for (SpirvInstruction in : instructions) {
            if (in.resultId() != 0) {
                if (definitions[in.resultId()] != null) {
                    throw in.invalid("defines an id for the second time");
                }
                definitions[in.resultId()] = in;
            }
        }
        index(file);
        if (memoryModel < 0 || functions.isEmpty()) {
            throw Binary.truncated(file, memoryModel < 0 ? "it has no OpMemoryModel" : "it has no function");
        }
        findEntryPoints(file);
    }

    @Nullable
    SpirvInstruction find(int id) {
        return id > 0 && id < definitions.length ? definitions[id] : null;
    }

    private void index(String file) {
        int function = -1;
        for (SpirvInstruction in : instructions) {
            if (function < 0) {
                if (in.opcode() == SpvOpFunction) {
                    function = in.index();
                } else {
                    global(in);
                }
            } else if (in.opcode() == SpvOpFunctionEnd) {
                SpirvFunction parsed = SpirvFunction.parse(instructions.subList(function, in.index()));
                functions.put(parsed.id(), parsed);
                function = -1;
            }
        }
        if (function >= 0) {
            throw Binary.truncated(file, "its last function has no OpFunctionEnd");
        }
    }

    private void global(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpCapability -> capabilities.add(in.operand(0));
            case SpvOpExtension -> extensions.add(in.string(0));
            case SpvOpExtInstImport -> instructionSets.put(in.resultId(), in.string(0));
            case SpvOpMemoryModel -> memoryModel = in.operand(1) & Integer.MAX_VALUE;
            case SpvOpTypeForwardPointer -> {
                SpirvInstruction pointer = find(in.operand(0));
                if (pointer == null || pointer.opcode() != SpvOpTypePointer) {
                    throw in.invalid("names no pointer type");
                }
                types.add(pointer);
            }
            default -> {
                if (Opcodes.declaresType(in.opcode())) {
                    types.add(in);
                } else if (in.typeId() != 0) {
                    globals.add(in);
                } else {
                    annotations.accept(in);
                }
            }
        }
    }

    private void findEntryPoints(String file) {
        Map<Integer, List<EntryPoint.Mode>> modes = new HashMap<>();
        for (SpirvInstruction in : instructions) {
            if (in.opcode() == SpvOpEntryPoint) {
                int function = in.operand(1);
                if (!functions.containsKey(function)) {
                    throw Binary.truncated(file, "the function of entry point `" + in.string(2) + "` is missing");
                }
                List<Integer> variables = new ArrayList<>();
                for (int id : in.operands(in.afterString(2))) {
                    variables.add(id);
                }
                modes.putIfAbsent(function, new ArrayList<>());
                List<EntryPoint.Mode> own = Collections.unmodifiableList(modes.getOrDefault(function, List.of()));
                entryPoints.add(new EntryPoint(in.string(2), in.operand(0), function, List.copyOf(variables), own, in));
            } else if (in.opcode() == SpvOpExecutionMode || in.opcode() == SpvOpExecutionModeId) {
                List<EntryPoint.Mode> own = modes.get(in.operand(0));
                if (own == null) {
                    throw in.invalid("names no earlier entry point");
                }
                own.add(new EntryPoint.Mode(in));
            }
        }
    }
}
