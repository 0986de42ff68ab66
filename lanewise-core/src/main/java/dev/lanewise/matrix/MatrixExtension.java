package dev.lanewise.matrix;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Carries out each {@link MatrixOperation}, a subgroup at a time. Safe to share between threads. */
public final class MatrixExtension implements Extension {
    private static final int MOST_TABLES = 256;
    private static final Map<MatrixLayout, int[]> TABLES = new ConcurrentHashMap<>();

    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return switch (instruction.operation()) {
            case MatrixOperation.Access access -> new MatrixTransfer(access);
            case MatrixOperation.MultiplyAdd product ->
                instruction.result().type() == Type.F32
                        ? new FloatProduct(product)
                        : new WideProduct(product, instruction.result().type());
            default -> null;
        };
    }

    /** Returns {@link MatrixLayout#elements}, which the caller must not change. */
    static int[] elements(MatrixLayout layout) {
        if (TABLES.size() > MOST_TABLES) {
            TABLES.clear();
        }
        return TABLES.computeIfAbsent(layout, MatrixLayout::elements);
    }

    /** Returns the first lane of the next subgroup that has an active one, from lane {@code from} on; or -1. */
    static int nextSubgroup(Call call, int from) {
        int lane = from < call.batch().lanes() ? Masks.next(call.active(), from) : -1;
        return lane < 0 ? -1 : lane & -call.batch().subgroupSize();
    }
}
