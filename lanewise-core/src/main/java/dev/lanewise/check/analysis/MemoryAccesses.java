package dev.lanewise.check.analysis;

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
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Works out which variable each access of a program goes to, and whether anything can change it. */
public final class MemoryAccesses {
    private final Program program;
    private final IntPredicate aliased;
    private final List<MemoryAccess> all = new ArrayList<>();
    private final Set<Integer> written = new HashSet<>();
    private boolean writesDevice;

    /** With {@code aliased}, any two buffers or images may be the same memory. */
    public MemoryAccesses(Program program, boolean aliased) {
        this(program, _ -> aliased);
    }

    /** {@code aliased} tells the {@linkplain MemoryAccess#variable variables} that share memory with another, which one of them writes. */
    public MemoryAccesses(Program program, IntPredicate aliased) {
        this.program = program;
        this.aliased = aliased;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            MemoryAccess access = of(instruction);
            if (access != null) {
                all.add(access);
                if (access.writes()) {
                    written.add(access.variable());
                    writesDevice |= onDevice(access);
                }
            }
        }
    }

    public List<MemoryAccess> all() {
        return all;
    }

    /** Returns the access that an instruction is, if any. */
    public @Nullable MemoryAccess of(Instruction in) {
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

    private MemoryAccess plain(Instruction in, AtomicOp op, Coherence coherence) {
        return new MemoryAccess(in, variable(in), op, false, coherence, 0);
    }

    private MemoryAccess atomic(Instruction in, AtomicOp op, int scope, int semantics) {
        return new MemoryAccess(in, variable(in), op, true, new Coherence(scope, true, false), semantics);
    }

    /** Returns the {@linkplain MemoryAccess#variable variable} that operand 0 of an access or image operation names. */
    public int variable(Instruction in) {
        Value handle = in.operand(0);
        // The element of a descriptor array is shifted and then added to the variable's handle.
        Instruction sum = Nodes.defined(handle, Op.IADD);
        if (Nodes.defined(sum == null ? handle : sum.operand(0), Op.ISHL) != null) {
            handle = sum == null ? Constant.ZERO : sum.operand(1);
        }
        if (!(handle instanceof Constant constant)) {
            return MemoryAccess.UNKNOWN;
        }
        int index = Memory.indexOf(constant.asInt());
        int memories = program.memories().size();
        if (in.operation() instanceof ImageOperation) {
            return memories + index;
        }
        return index < memories ? index : MemoryAccess.UNKNOWN;
    }

    /** Returns the memory of an access, unless it is unknown or an image. */
    public @Nullable Memory memory(MemoryAccess access) {
        return access.isTexel() || access.variable() == MemoryAccess.UNKNOWN
                ? null
                : program.memories().get(access.variable());
    }

    public boolean isPrivate(MemoryAccess access) {
        Memory memory = memory(access);
        return memory != null && memory.perInvocation();
    }

    public boolean isShared(MemoryAccess access) {
        Memory memory = memory(access);
        return memory != null && memory.perWorkgroup();
    }

    /** Returns whether an access may go to a buffer or an image. */
    public boolean onDevice(MemoryAccess access) {
        Memory memory = memory(access);
        return memory == null
                || memory.space() instanceof Memory.Buffer
                || memory.space() == Memory.Simple.DEVICE_ADDRESS;
    }

    /** Returns the {@linkplain MemorySemantics classes} of storage that an access may go to. */
    public int classes(MemoryAccess access) {
        if (access.isTexel()) {
            return 1 << MemorySemantics.IMAGE;
        }
        return (isShared(access) || access.variable() == MemoryAccess.UNKNOWN ? 1 << MemorySemantics.SHARED : 0)
                | (onDevice(access) ? 1 << MemorySemantics.BUFFER : 0);
    }

    /** Returns whether some write goes through a handle that is chosen as the shader runs. */
    public boolean writesUnknown() {
        return written.contains(MemoryAccess.UNKNOWN);
    }

    /** Returns whether an access's bytes may be reached through other variables too. */
    public boolean mayAlias(MemoryAccess access) {
        return writesUnknown() || access.variable() == MemoryAccess.UNKNOWN || isAliased(access);
    }

    /** Returns whether another invocation may write what an access touches. */
    public boolean isContended(MemoryAccess access) {
        if (!onDevice(access) && !isShared(access)) {
            return false;
        }
        if (access.variable() == MemoryAccess.UNKNOWN) {
            return writesDevice || isAliased(access) || (!access.isTexel() && writesShared());
        }
        return written.contains(access.variable()) || isAliased(access) || (mayAlias(access) && writesDevice);
    }

    /** Returns whether a buffer or an image shares memory with another variable, which one of them writes. */
    public boolean isAliased(int variable) {
        return aliased.test(variable);
    }

    private boolean isAliased(MemoryAccess access) {
        return onDevice(access) && aliased.test(access.variable());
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
