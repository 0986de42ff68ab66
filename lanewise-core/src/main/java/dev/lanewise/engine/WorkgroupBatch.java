package dev.lanewise.engine;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Type;

/** A batch of workgroups, and what is needed to point it at another box of the grid. */
final class WorkgroupBatch {
    final Batch batch;

    /** The lowest workgroup of the box that was last started. */
    Dim3 corner = Dim3.ZERO;

    private final Grid grid;
    private final Dim3 box;
    private final WorkgroupLanes lanes;
    private final int[] firstWorkgroup;
    private final long[] noHelpers;

    /** With {@code maySingle}, its time in the interpreter counts for the code for single workgroups. */
    WorkgroupBatch(WorkgroupPlans plans, Context context, Grid grid, Dim3 box, boolean maySingle) {
        WorkgroupPlans.Variant variant = box.volume() == 1 ? plans.single() : plans.of(box);
        this.grid = grid;
        this.box = box;
        this.lanes = plans.lanes(grid, box);
        long[] populated = plans.populated(lanes.slots());
        this.batch = Batch.acquire(
                variant.plan(),
                populated,
                new Batch.Use(
                        context,
                        lanes,
                        variant.compilation(),
                        (maySingle ? plans.single() : variant).compilation(),
                        maySingle));
        long shape = (long) box.z() << 32 | box.y() << 16 | box.x();
        this.firstWorkgroup = WorkgroupInputs.fill(batch, lanes, shape != batch.filledFor);
        this.noHelpers = new long[populated.length];
        batch.filledFor = shape;
    }

    /** Starts the box whose lowest workgroup is this one, counted from the grid's base. */
    Activation start(Dim3 lowest) {
        corner = lowest;
        lanes.moveTo(corner);
        boolean whole = true;
        for (int axis = 0; axis < 3; axis++) {
            batch.setUniform(firstWorkgroup[axis], grid.base().get(axis) + corner.get(axis));
            whole &= grid.count().get(axis) - corner.get(axis) >= box.get(axis);
        }
        long[] live = whole ? batch.populated() : batch.populated().clone();
        int each = lanes.lanesPerWorkgroup();
        for (int slot = 0; !whole && slot < lanes.slots(); slot++) {
            if (!lanes.occupied(slot)) {
                Lanes.fill(Type.BOOL, live, slot * each, (slot + 1) * each, 0);
            }
        }
        return batch.start(live, noHelpers);
    }
}
