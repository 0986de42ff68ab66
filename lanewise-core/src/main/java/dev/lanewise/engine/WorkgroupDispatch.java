package dev.lanewise.engine;

import dev.lanewise.device.Order;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;

/** One dispatch: cuts the grid into boxes of workgroups, which threads take in turn. */
final class WorkgroupDispatch {
    /** While batches wait for later ones, a thread starts more, until their registers and memory take this much. */
    private static final long RESIDENT_BYTES = 64 << 20;

    private final Plan plan;
    private final Context context;
    private final LaneMap map;
    private final Grid grid;
    private final Dim3 box;
    private final Dim3 boxes;
    private final boolean reverse;
    private final AtomicLong next = new AtomicLong();

    /** A batch, and what is needed to point it at another box. */
    private record Resident(Batch batch, WorkgroupLanes lanes, int[] firstWorkgroup, long[] none) {}

    WorkgroupDispatch(Plan plan, Context context, LaneMap map, Grid grid, Dim3 box) {
        this.plan = plan;
        this.context = context;
        this.map = map;
        this.grid = grid;
        this.box = box;
        Dim3 count = grid.count();
        this.boxes = new Dim3(
                Math.ceilDiv(count.x(), box.x()), Math.ceilDiv(count.y(), box.y()), Math.ceilDiv(count.z(), box.z()));
        this.reverse = context.device().order() == Order.REVERSE;
    }

    void run(int threads) {
        Workers.run((int) Math.min(threads, boxes.volume()), context.watchdog(), this::work);
    }

    private void work() {
        Deque<Resident> waiting = new ArrayDeque<>();
        Resident spare = null;
        while (true) {
            for (int n = waiting.size(); n > 0; n--) {
                Resident resident = waiting.removeFirst();
                if (resident.batch().resume()) {
                    spare = resident;
                } else {
                    waiting.addLast(resident);
                }
            }
            // Starting as many again as wait keeps the cost of polling them linear.
            for (int n = Math.max(1, waiting.size()); n > 0 && hasRoom(waiting); n--) {
                long index = next.getAndIncrement();
                if (index >= boxes.volume()) {
                    if (waiting.isEmpty()) {
                        return;
                    }
                    break;
                }
                spare = spare != null ? spare : resident();
                start(spare, reverse ? boxes.volume() - 1 - index : index);
                if (!spare.batch().resume()) {
                    waiting.addLast(spare);
                    spare = null;
                }
            }
        }
    }

    private boolean hasRoom(Deque<Resident> waiting) {
        return waiting.isEmpty()
                || waiting.size()
                                * (plan.bytesPerLane() + 128)
                                * waiting.getFirst().batch().lanes()
                        < RESIDENT_BYTES;
    }

    private Resident resident() {
        WorkgroupLanes lanes = new WorkgroupLanes(map, grid, box, reverse);
        int perWorkgroup = map.lanes();
        long[] populated = Masks.of(lanes.slots() * perWorkgroup);
        for (int lane = 0; lane < perWorkgroup; lane++) {
            if (lanes.localIndex(lane) != LaneMap.EMPTY) {
                for (int same = lane; same < lanes.slots() * perWorkgroup; same += perWorkgroup) {
                    populated[same >> 6] |= 1L << same;
                }
            }
        }
        Batch batch = new Batch(plan, context, populated, lanes);
        return new Resident(batch, lanes, WorkgroupInputs.fill(plan, batch, lanes), new long[populated.length]);
    }

    private void start(Resident resident, long index) {
        Dim3 cell = boxes.cell(index);
        Dim3 corner = new Dim3(cell.x() * box.x(), cell.y() * box.y(), cell.z() * box.z());
        Batch batch = resident.batch();
        resident.lanes().moveTo(corner);
        boolean whole = true;
        for (int axis = 0; axis < 3; axis++) {
            batch.setUniform(resident.firstWorkgroup()[axis], grid.base().get(axis) + corner.get(axis));
            whole &= grid.count().get(axis) - corner.get(axis) >= box.get(axis);
        }
        long[] live = whole ? batch.populated() : batch.populated().clone();
        for (int slot = 0; !whole && slot < resident.lanes().slots(); slot++) {
            if (!resident.lanes().occupied(slot)) {
                Lanes.fill(Type.BOOL, live, slot * map.lanes(), (slot + 1) * map.lanes(), 0);
            }
        }
        batch.start(live, resident.none());
    }
}
