package dev.lanewise.rules;

import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvOpConstantTrue;
import static org.lwjgl.util.spvc.Spv.SpvOpFunction;
import static org.lwjgl.util.spvc.Spv.SpvOpSpecConstantOp;
import static org.lwjgl.util.spvc.Spv.SpvOpTypeStruct;
import static org.lwjgl.util.spvc.Spv.SpvOpUntypedVariableKHR;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;

import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.StructType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One built-in as a module declares it: on a variable or a constant, or on a member of a structure.
 *
 * @param builtIn SPIR-V's number
 * @param object the variable or constant; or the structure's type, if no variable has it
 * @param whole the type of the object's value, with any arrays around the structure
 * @param block the structure, for a member
 * @param member the member's index, or {@link Decoration#WHOLE}
 */
record Declaration(
        int builtIn,
        SpirvInstruction object,
        SpirvType whole,
        @Nullable StructType block,
        int member) {
    static final int NO_STORAGE_CLASS = -1;

    /** Finds a module's built-ins. A decoration on anything else is left to the general validator. */
    static List<Declaration> findAll(SpirvModule module) {
        List<Declaration> found = new ArrayList<>();
        List<StructType> blocks = new ArrayList<>();
        Set<Integer> blockIds = new HashSet<>();
        Set<Integer> instantiated = new HashSet<>();
        boolean global = true;
        for (SpirvInstruction in : module.instructions()) {
            global &= in.opcode() != SpvOpFunction;
            if (global && in.opcode() == SpvOpTypeStruct && module.type(in.resultId()) instanceof StructType struct) {
                if (!members(module, in, struct, struct).isEmpty()) {
                    blocks.add(struct);
                    blockIds.add(struct.id());
                }
            } else if (isVariable(in) || isConstant(in)) {
                SpirvType type = valueType(module, in);
                Decoration builtIn = module.decoration(in.resultId(), SpvDecorationBuiltIn);
                if (type != null && builtIn != null) {
                    found.add(new Declaration(builtIn.value(), in, type, null, Decoration.WHOLE));
                }
                if (type != null
                        && global
                        && isVariable(in)
                        && innermost(type) instanceof StructType struct
                        && blockIds.contains(struct.id())) {
                    found.addAll(members(module, in, type, struct));
                    instantiated.add(struct.id());
                }
                if (found.size() > BuiltInRules.MAX_DECLARATIONS) {
                    return found;
                }
            }
        }
        for (StructType block : blocks) {
            if (!instantiated.contains(block.id())) {
                found.addAll(members(module, module.definition(block.id()), block, block));
            }
        }
        return found;
    }

    private static List<Declaration> members(
            SpirvModule module, SpirvInstruction object, SpirvType whole, StructType block) {
        List<Declaration> found = new ArrayList<>();
        for (int member = 0; member < block.members().size(); member++) {
            Decoration builtIn = module.memberDecoration(block.id(), member, SpvDecorationBuiltIn);
            if (builtIn != null) {
                found.add(new Declaration(builtIn.value(), object, whole, block, member));
            }
        }
        return found;
    }

    private static @Nullable SpirvType valueType(SpirvModule module, SpirvInstruction in) {
        if (in.opcode() == SpvOpUntypedVariableKHR) {
            return in.count() > 1 ? module.type(in.operand(1)) : null;
        }
        SpirvType type = module.type(in.typeId());
        if (in.opcode() != SpvOpVariable) {
            return type;
        }
        return type instanceof PointerType pointer && pointer.pointeeId() != 0
                ? module.type(pointer.pointeeId())
                : null;
    }

    private static SpirvType innermost(SpirvType type) {
        return type instanceof ArrayType array ? innermost(array.element()) : type;
    }

    private static boolean isVariable(SpirvInstruction in) {
        return in.opcode() == SpvOpVariable || in.opcode() == SpvOpUntypedVariableKHR;
    }

    static boolean isConstant(SpirvInstruction in) {
        return in.opcode() >= SpvOpConstantTrue && in.opcode() <= SpvOpSpecConstantOp;
    }

    /** Returns the type of what the decoration is on. */
    SpirvType decorated() {
        return block == null ? whole : block.members().get(member);
    }

    /** Returns how many arrays lie around the structure. */
    int arraysAroundBlock() {
        int count = 0;
        for (SpirvType type = whole; block != null && type instanceof ArrayType array; type = array.element()) {
            count++;
        }
        return count;
    }

    int storageClass() {
        return isVariable(object) ? object.operand(0) : NO_STORAGE_CLASS;
    }

    /** Returns whether the variable or the member has a decoration. */
    boolean has(SpirvModule module, int decoration) {
        return module.decorated(object.resultId(), decoration)
                || (block != null && module.memberDecoration(block.id(), member, decoration) != null);
    }

    /** Returns the author's name for it, or else its id. */
    String name(SpirvModule module) {
        String own = module.name(object.resultId());
        String quoted = own.isEmpty() ? "%" + object.resultId() : "`" + own + "`";
        if (block == null) {
            return quoted;
        }
        String field = module.memberName(block.id(), member);
        return field.isEmpty()
                ? "member " + member + " of " + quoted
                : "`" + (own.isEmpty() ? "" : own + ".") + field + "`";
    }
}
