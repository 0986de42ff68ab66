package dev.lanewise.check;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out which variable each access of a program goes to, and whether anything can change it. */
final class Accesses {
    private final Program program;
    private final boolean aliased;
    private final List<Access> all = new ArrayList<>();
    private final Set<Integer> written = new HashSet<>();
    private boolean writesDevice;

    /** With {@code aliased}, any two buffers or images may be the same storage. */
    Accesses(Program program, boolean aliased) {
        this.program = program;
        this.aliased = aliased;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            Access access = of(instruction);
            if (access != null) {
                all.add(access);
                if (access.writes()) {
                    written.add(access.variable());
                    writesDevice |= onDevice(access);
                }
            }
        }
    }

    List<Access> all() {
        return all;
    }

    /** Returns the access that an instruction is, if any. */
    @Nullable
    Access of(Instruction in) {
        return switch (in.operation()) {
            case Operation.Load load -> plain(in, AtomicOp.LOAD, load.coherence());
            case Operation.Store store -> plain(in, AtomicOp.STORE, store.coherence());
            case ImageOperation.Read read -> plain(in, AtomicOp.LOAD, read.coherence());
            case ImageOperation.Write write -> plain(in, AtomicOp.STORE, write.coherence());
            case Operation.Atomic atomic -> atomic(in, atomic.op(), atomic.scope(), atomic.semantics());
            case ImageOperation.Atomic atomic -> atomic(in, atomic.op(), atomic.scope(), atomic.semantics());
            default -> null;
        };
    }

    private Access plain(Instruction in, AtomicOp op, Coherence coherence) {
        return new Access(in, variable(in), op, false, coherence, 0);
    }

    private Access atomic(Instruction in, AtomicOp op, int scope, int semantics) {
        return new Access(in, variable(in), op, true, new Coherence(scope, true, false), semantics);
    }

    private int variable(Instruction in) {
        Value handle = in.operand(0);
        // The element of a descriptor array is shifted and then added to the variable's handle.
        Instruction sum = Nodes.defined(handle, Op.IADD);
        if (Nodes.defined(sum == null ? handle : sum.operand(0), Op.ISHL) != null) {
            handle = sum == null ? Constant.ZERO : sum.operand(1);
        }
        if (!(handle instanceof Constant constant)) {
            return Access.UNKNOWN;
        }
        int index = Memory.indexOf(constant.asInt());
        int memories = program.memories().size();
        if (in.operation() instanceof ImageOperation) {
            return memories + index;
        }
        return index < memories ? index : Access.UNKNOWN;
    }

    /** Returns the memory of an access, unless it is unknown or an image. */
    @Nullable
    Memory memory(Access access) {
        return access.isTexel() || access.variable() == Access.UNKNOWN
                ? null
                : program.memories().get(access.variable());
    }

    boolean isPrivate(Access access) {
        Memory memory = memory(access);
        return memory != null && memory.perInvocation();
    }

    boolean isShared(Access access) {
        Memory memory = memory(access);
        return memory != null && memory.perWorkgroup();
    }

    /** Returns whether an access may go to a buffer or an image. */
    boolean onDevice(Access access) {
        Memory memory = memory(access);
        return memory == null
                || memory.space() instanceof Memory.Buffer
                || memory.space() == Memory.Simple.DEVICE_ADDRESS;
    }

    /** Returns the {@linkplain Semantics classes} of storage that an access may go to. */
    int classes(Access access) {
        if (access.isTexel()) {
            return 1 << Semantics.IMAGE;
        }
        return (isShared(access) || access.variable() == Access.UNKNOWN ? 1 << Semantics.SHARED : 0)
                | (onDevice(access) ? 1 << Semantics.BUFFER : 0);
    }

    /** Returns whether some write goes through a handle that is chosen as the shader runs. */
    boolean writesUnknown() {
        return written.contains(Access.UNKNOWN);
    }

    /** Returns whether an access's bytes may be reached through other variables too. */
    boolean mayAlias(Access access) {
        return writesUnknown() || access.variable() == Access.UNKNOWN || (aliased && onDevice(access));
    }

    /** Returns whether another invocation may write what an access touches. */
    boolean isContended(Access access) {
        if (!onDevice(access) && !isShared(access)) {
            return false;
        }
        if (access.variable() == Access.UNKNOWN) {
            return writesDevice || (!access.isTexel() && writesShared());
        }
        return written.contains(access.variable()) || (mayAlias(access) && writesDevice);
    }

    private boolean writesShared() {
        for (int variable : written) {
            if (variable >= 0
                    && variable < program.memories().size()
                    && program.memories().get(variable).perWorkgroup()) {
                return true;
            }
        }
        return false;
    }
}
