package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.SpvStorageClassStorageBuffer;

import dev.lanewise.ir.Shape;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;

/** Lays out blocks that an entry point has no descriptor for: those behind device addresses, and unused ones. */
public final class BlockShapes {
    private final Context context;

    public BlockShapes(SpirvModule module, EntryPoint entryPoint, Specialization specialization) {
        this.context = new Context(module, entryPoint, MatrixTarget.DEFAULT);
        new Constants(context, specialization).defineAll();
    }

    /** Returns how a type lies in a buffer. */
    public Shape of(SpirvType type) {
        return context.layouts().in(SpvStorageClassStorageBuffer, type).shape();
    }
}
