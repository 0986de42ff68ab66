package dev.lanewise.rules;

import static org.lwjgl.util.spvc.Spv.SpvDecorationBlock;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeOutputPrimitivesEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassInput;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassOutput;

import dev.lanewise.rules.BuiltInAccesses.Access;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.StructType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a rule asks of a built-in. */
sealed interface Requirement {
    /** Returns what was found and what is allowed, as the rest of a sentence about the variable; or null if all is well. */
    @Nullable
    String violation(Use use);

    /** Returns the instruction at fault, or null if the declaration is. */
    default @Nullable SpirvInstruction culprit(Use use) {
        return null;
    }

    private static String either(Names names, List<Integer> numbers) {
        StringBuilder text = new StringBuilder();
        for (int n = 0; n < numbers.size(); n++) {
            text.append(n == 0 ? "" : n == numbers.size() - 1 ? " or " : ", ").append(names.of(numbers.get(n)));
        }
        return text.toString();
    }

    /** Only some stages have the built-in. */
    record Models(List<Integer> allowed) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            return use.entryPoint() == null || allowed.contains(use.model())
                    ? null
                    : "is used in a " + Names.EXECUTION_MODEL.of(use.model()) + " shader, but is allowed only in "
                            + either(Names.EXECUTION_MODEL, allowed);
        }

        @Override
        public @Nullable SpirvInstruction culprit(Use use) {
            return use.accesses().isEmpty() ? null : use.accesses().getFirst().instruction();
        }
    }

    /** The variable lies in one of these storage classes. */
    record Storage(List<Integer> allowed) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            int found = use.declaration().storageClass();
            boolean constant = Declaration.isConstant(use.declaration().object());
            if (allowed.contains(found) || (found == Declaration.NO_STORAGE_CLASS && !constant)) {
                return null;
            }
            return (constant ? "is a constant" : "has storage class " + Names.STORAGE_CLASS.of(found))
                    + ", but must be a variable of storage class " + either(Names.STORAGE_CLASS, allowed);
        }
    }

    /** The built-in is a constant, unless the entry point has an execution mode. */
    record Constant(int unlessMode) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            return Declaration.isConstant(use.declaration().object()) || use.hasMode(unlessMode)
                    ? null
                    : "is a variable, but must be a constant or a specialization constant";
        }
    }

    /**
     * The built-in has one of these types.
     *
     * @param perVertex whether it gets one more level of arrays in an arrayed interface
     */
    record Typed(List<TypePattern> allowed, boolean perVertex) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            Declaration declaration = use.declaration();
            int storageClass = declaration.storageClass();
            boolean arrayed = perVertex && use.interfaceIsArrayed();
            // Outside a stage's interface, nothing says whether the extra level belongs.
            boolean either = perVertex
                    && (use.entryPoint() == null
                            || (storageClass != SpvStorageClassInput && storageClass != SpvStorageClassOutput));
            SpirvType type = declaration.decorated();
            boolean plain = matches(type, use);
            StructType block = declaration.block();
            if (block == null) {
                boolean inArray = type instanceof ArrayType array && matches(array.element(), use);
                return (either ? plain || inArray : arrayed ? inArray : plain) ? null : wrongType(use, arrayed);
            } else if (!plain) {
                return wrongType(use, false);
            } else if (!either
                    && storageClass != Declaration.NO_STORAGE_CLASS
                    && declaration.arraysAroundBlock() != (arrayed ? 1 : 0)) {
                return arrayed
                        ? "needs one array around its block, with an element for each vertex or primitive"
                        : "lies in an array of blocks, but this interface is not arrayed";
            }
            return arrayed
                            && use.model() == SpvExecutionModelMeshEXT
                            && !use.module().decorated(block.id(), SpvDecorationBlock)
                    ? "is a member of a structure that lacks the Block decoration"
                    : null;
        }

        private boolean matches(SpirvType type, Use use) {
            for (TypePattern pattern : allowed) {
                if (pattern.matches(type, use)) {
                    return true;
                }
            }
            return false;
        }

        private String wrongType(Use use, boolean arrayed) {
            TypePattern wanted = allowed.getFirst();
            return "is " + TypePattern.describe(use.declaration().decorated(), use) + ", but must be "
                    + (arrayed
                            ? wanted.array().describe() + ", with an element for each vertex or primitive"
                            : wanted.describe());
        }
    }

    /** The variable or member also has this decoration. */
    record Decorated(int decoration) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            return use.declaration().has(use.module(), decoration)
                    ? null
                    : "must also be decorated " + Names.DECORATION.of(decoration);
        }
    }

    /** The entry point has an execution mode; with {@code ifWritten}, only if it stores to the built-in. */
    record Mode(int mode, boolean ifWritten) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            if (use.entryPoint() == null || use.hasMode(mode) || (ifWritten && culprit(use) == null)) {
                return null;
            }
            return "is " + (ifWritten ? "written" : "used") + " without the execution mode "
                    + Names.EXECUTION_MODE.of(mode);
        }

        @Override
        public @Nullable SpirvInstruction culprit(Use use) {
            for (Access access : use.accesses()) {
                if (access.writes()) {
                    return access.instruction();
                }
            }
            return null;
        }
    }

    /** Another requirement holds where the entry point has an execution mode. */
    record UnderMode(int mode, Requirement requirement) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            String violation = use.hasMode(mode) ? requirement.violation(use) : null;
            return violation == null ? null : violation + ", because of " + Names.EXECUTION_MODE.of(mode);
        }
    }

    /** The module declares one of the {@code named} capabilities, or one that implies it. */
    record Capability(List<Integer> named, List<Integer> implying) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            for (int declared : use.module().capabilities()) {
                if (named.contains(declared) || implying.contains(declared)) {
                    return null;
                }
            }
            return "needs the capability " + either(Names.CAPABILITY, named);
        }
    }

    /** The array has {@code each} elements for every primitive. It applies either to a member's block or to a variable. */
    record PrimitiveCount(int each, boolean member) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            EntryPoint entryPoint = use.entryPoint();
            EntryPoint.Mode primitives =
                    entryPoint == null ? null : entryPoint.mode(SpvExecutionModeOutputPrimitivesEXT);
            long length = use.length(use.declaration().whole());
            if (primitives == null || length < 0 || member != (use.declaration().block() != null)) {
                return null;
            }
            long wanted = each * Integer.toUnsignedLong(primitives.operand(0));
            return length == wanted
                    ? null
                    : "has " + length + " elements, but the declared number of output primitives calls for " + wanted;
        }
    }

    /** The built-in's own array has at most this many elements. */
    record MaxLength(int most) implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            SpirvType type = use.declaration().decorated();
            long length =
                    use.length(use.variableIsArrayed() && type instanceof ArrayType array ? array.element() : type);
            return use.entryPoint() == null || length <= most
                    ? null
                    : "has " + length + " elements, but may have at most " + most;
        }
    }

    /** The built-in's own array is indexed by constants alone. */
    record ConstantIndex() implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            return culprit(use) == null
                    ? null
                    : "is indexed by a computed value, but only a constant or a specialization constant may index it";
        }

        @Override
        public @Nullable SpirvInstruction culprit(Use use) {
            Declaration declaration = use.declaration();
            int level =
                    declaration.block() != null ? declaration.arraysAroundBlock() + 1 : use.variableIsArrayed() ? 1 : 0;
            for (Access access : use.accesses()) {
                SpirvInstruction index =
                        access.indices().length > level ? use.module().find(access.indices()[level]) : null;
                if (index != null && !Declaration.isConstant(index)) {
                    return access.instruction();
                }
            }
            return null;
        }
    }

    /** An entry point has the built-in only once. */
    record Single() implements Requirement {
        @Override
        public @Nullable String violation(Use use) {
            Declaration twin = use.twin();
            return twin == null
                    ? null
                    : "repeats " + twin.name(use.module()) + ", but an entry point may have only one";
        }
    }
}
