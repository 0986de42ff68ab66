package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvDecorationBinding;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBlock;
import static org.lwjgl.util.spvc.Spv.SpvDecorationNonWritable;
import static org.lwjgl.util.spvc.Spv.SpvOpAccessChain;
import static org.lwjgl.util.spvc.Spv.SpvOpArrayLength;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpFunctionCall;
import static org.lwjgl.util.spvc.Spv.SpvOpImageTexelPointer;
import static org.lwjgl.util.spvc.Spv.SpvOpLoad;
import static org.lwjgl.util.spvc.Spv.SpvOpStore;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassUniform;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Direct3D numbers its b, t, s and u registers separately, and OpenGL its blocks, images and textures. The compiler
 * makes one binding of equal numbers, so this moves them apart. A resource that shares its number with no used one of
 * another class keeps it.
 */
final class BindingClasses {
    /** What a variable is. Those of one HLSL register class have the same letter. */
    private enum Category {
        UNIFORM_BUFFER('b'),
        READ_ONLY_BUFFER('t'),
        TEXTURE('t'),
        STORAGE_BUFFER('u'),
        STORAGE_IMAGE('u'),
        SAMPLER('s');

        final char letter;

        Category(char letter) {
            this.letter = letter;
        }
    }

    private record Variable(int id, Category kind, BoundVariable declared, boolean used) {}

    private final SpirvModule module;
    private final boolean hlsl;
    private final List<Variable> variables = new ArrayList<>();

    /** The new bindings, by the variables' ids. */
    private final Map<Integer, Integer> moved = new HashMap<>();

    BindingClasses(SpirvModule module, Language language) {
        this.module = module;
        this.hlsl = language == Language.HLSL;
        Set<Integer> used = usedIds();
        for (SpirvInstruction global : module.globals()) {
            int id = global.resultId();
            if (global.opcode() == SpvOpVariable && module.decorated(id, SpvDecorationBinding)) {
                variables.add(new Variable(id, kind(global), BoundVariable.of(module, id), used.contains(id)));
            }
        }
    }

    /** Returns the ids at which the functions' pointers start. */
    private Set<Integer> usedIds() {
        Set<Integer> used = new HashSet<>();
        for (SpirvInstruction in : module.instructions()) {
            switch (in.opcode()) {
                case SpvOpLoad, SpvOpStore, SpvOpAccessChain, SpvOpArrayLength, SpvOpImageTexelPointer ->
                    used.add(in.operand(0));
                case SpvOpFunctionCall -> Arrays.stream(in.operands(1)).forEach(used::add);
                default -> {}
            }
        }
        return used;
    }

    private Category kind(SpirvInstruction variable) {
        SpirvType type = module.type(((SpirvType.PointerType) module.type(variable.typeId())).pointeeId());
        while (type instanceof SpirvType.ArrayType array) {
            type = array.element();
        }
        if (type instanceof SpirvType.StructType block) {
            if (variable.operand(0) == SpvStorageClassUniform && module.decorated(block.id(), SpvDecorationBlock)) {
                return Category.UNIFORM_BUFFER;
            }
            boolean readOnly = hlsl && module.memberDecoration(block.id(), 0, SpvDecorationNonWritable) != null;
            return readOnly ? Category.READ_ONLY_BUFFER : Category.STORAGE_BUFFER;
        } else if (type instanceof SpirvType.ImageType image && image.sampled() == 2) {
            return Category.STORAGE_IMAGE;
        }
        return type instanceof SpirvType.SamplerType ? Category.SAMPLER : Category.TEXTURE;
    }

    /** Gives the next free binding to each variable that clashes with an earlier one, the used ones first. */
    void separate() {
        List<Variable> ordered = new ArrayList<>(variables);
        // A sampler takes no data, so it can make way unnoticed.
        ordered.sort(Comparator.comparing((Variable variable) -> !variable.used || variable.kind == Category.SAMPLER)
                .thenComparing(variable -> variable.kind));
        List<Variable> placed = new ArrayList<>();
        for (Variable variable : ordered) {
            int set = variable.declared.set();
            if (placed.stream().anyMatch(other -> clash(variable, other))) {
                // Views of one register, or of one OpenGL binding, stay together.
                int binding = placed.stream()
                        .filter(other -> moved.containsKey(other.id) && samePlace(variable, other))
                        .filter(other -> sameClass(variable, other))
                        .map(this::bindingOf)
                        .findFirst()
                        .orElseGet(() -> firstFree(set));
                moved.put(variable.id, binding);
            }
            placed.add(variable);
        }
    }

    private boolean clash(Variable one, Variable other) {
        boolean combined = one.kind == Category.SAMPLER && other.kind == Category.TEXTURE;
        return !moved.containsKey(other.id) && samePlace(one, other) && !sameClass(one, other) && !combined;
    }

    private static boolean samePlace(Variable one, Variable other) {
        return one.declared.set() == other.declared.set() && one.declared.binding() == other.declared.binding();
    }

    private boolean sameClass(Variable one, Variable other) {
        return hlsl ? one.kind.letter == other.kind.letter : one.kind == other.kind;
    }

    private int firstFree(int set) {
        Set<Integer> taken = new HashSet<>();
        variables.stream().filter(other -> other.declared.set() == set).forEach(other -> taken.add(bindingOf(other)));
        int binding = 0;
        while (taken.contains(binding)) {
            binding++;
        }
        return binding;
    }

    private int bindingOf(Variable variable) {
        return moved.getOrDefault(variable.id, variable.declared.binding());
    }

    /** Returns the module with the new bindings. */
    SpirvModule module() {
        if (moved.isEmpty()) {
            return module;
        }
        int[] words = module.words().clone();
        for (int at = Words.HEADER; at < words.length; at = Words.next(words, at)) {
            if (Words.opcode(words, at) == SpvOpDecorate && words[at + 2] == SpvDecorationBinding) {
                words[at + 3] = moved.getOrDefault(words[at + 1], words[at + 3]);
            }
        }
        return Words.read(words, module.file());
    }

    /** Returns the variables by their registers: those that {@code written} has for their names, or else their bindings'. */
    Map<String, BoundVariable> registers(Map<String, String> written) {
        Map<String, BoundVariable> registers = new TreeMap<>();
        for (Variable variable : variables) {
            BoundVariable declared = variable.declared;
            BoundVariable now = new BoundVariable(declared.set(), bindingOf(variable), declared.names());
            String register = written.get(name(variable));
            if (register != null) {
                registers.put(register, now);
            } else {
                String space = declared.set() == 0 ? "" : declared.set() + ":";
                registers.putIfAbsent(space + variable.kind.letter + declared.binding(), now);
            }
        }
        return registers;
    }

    private String name(Variable variable) {
        String own = module.name(variable.id);
        return own.isEmpty() && !variable.declared.names().isEmpty()
                ? variable.declared.names().getFirst()
                : own;
    }

    /** Returns a note on the resources that take data and have moved, if there are any. */
    List<Finding> notes() {
        StringJoiner moves = new StringJoiner(", ");
        for (Variable variable : variables) {
            if (moved.containsKey(variable.id) && variable.used && variable.kind != Category.SAMPLER) {
                moves.add("`" + name(variable) + "` is binding " + bindingOf(variable));
            }
        }
        String message = (hlsl ? "registers" : "resources") + " of different classes share a number, so " + moves;
        return moves.length() == 0
                ? List.of()
                : List.of(Finding.of(Kind.INPUT, Severity.NOTE, Location.of(module.file()), message)
                        .withHelp(hlsl ? "bind them by name or by register, such as u0" : "bind them by name"));
    }
}
