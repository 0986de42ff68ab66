package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.SpvDecorationBinding;
import static org.lwjgl.util.spvc.Spv.SpvDecorationDescriptorSet;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * A variable with a binding, whether or not any entry point uses it.
 *
 * @param names what a user may call it: its block's name and its own, where the module gives them
 */
public record BoundVariable(int set, int binding, List<String> names) {
    /** Returns them in the order of their declaration. */
    public static List<BoundVariable> in(SpirvModule module) {
        List<BoundVariable> variables = new ArrayList<>();
        for (SpirvInstruction global : module.globals()) {
            int id = global.resultId();
            if (id != 0 && global.typeId() != 0 && module.decorated(id, SpvDecorationBinding)) {
                variables.add(of(module, id));
            }
        }
        return variables;
    }

    /** Returns the variable with this id. */
    public static BoundVariable of(SpirvModule module, int id) {
        return new BoundVariable(
                module.decorationValue(id, SpvDecorationDescriptorSet, 0),
                module.decorationValue(id, SpvDecorationBinding, 0),
                names(module, id));
    }

    /** Returns the first with this name, or says at {@code where} which names there are. */
    public static BoundVariable named(SpirvModule module, String name, Location where) {
        StringJoiner known =
                new StringJoiner(", ", "; it has ", "").setEmptyValue("; it has no names, so give a number");
        BoundVariable found = null;
        for (BoundVariable variable : in(module)) {
            int rank = variable.names.indexOf(name);
            // HLSL buffers of one element type share a block, which is named after the first of them.
            if (rank >= 0 && (found == null || rank < found.names.indexOf(name))) {
                found = variable;
            } else if (!variable.names.isEmpty()) {
                known.add(variable.names.getFirst());
            }
        }
        if (found != null) {
            return found;
        }
        throw LanewiseException.input(where, "the shader has no binding named '" + name + "'" + known);
    }

    private static List<String> names(SpirvModule module, int id) {
        List<String> names = new ArrayList<>(List.of(module.name(id)));
        if (module.typeOf(id) instanceof SpirvType.PointerType pointer && pointer.pointeeId() != 0) {
            SpirvType type = module.type(pointer.pointeeId());
            while (type instanceof SpirvType.ArrayType array) {
                type = array.element();
            }
            // A block without an instance name is known to its author by its one member.
            if (type instanceof SpirvType.StructType block) {
                names.add(module.name(block.id()));
                names.add(
                        names.getFirst().isEmpty() && block.members().size() == 1
                                ? module.memberName(block.id(), 0)
                                : "");
            }
        }
        names.removeAll(List.of(""));
        return names;
    }
}
