package dev.lanewise.engine;

import dev.lanewise.ir.Dim3;

/**
 * Who the lanes of a batch of workgroups are. The batch is a box of workgroups in the grid; each takes a <i>slot</i> of
 * consecutive lanes. Lanes act in ascending order, so a device that runs in reverse has its slots, and the subgroups in
 * each, mirrored.
 */
public final class WorkgroupLanes implements Invocations {
    private final LaneMap map;
    private final Grid grid;
    private final Dim3 box;
    private final boolean reverse;
    private Dim3 corner = Dim3.ZERO;

    WorkgroupLanes(LaneMap map, Grid grid, Dim3 box, boolean reverse) {
        this.map = map;
        this.grid = grid;
        this.box = box;
        this.reverse = reverse;
    }

    /** Moves the box so that its lowest workgroup is this one, counted from the grid's base. */
    void moveTo(Dim3 lowest) {
        corner = lowest;
    }

    /** Returns how many batches of the dispatch start before this one. */
    public long sequence() {
        Dim3 count = grid.count();
        long columns = Math.ceilDiv(count.x(), box.x());
        long rows = Math.ceilDiv(count.y(), box.y());
        long index = (corner.z() / box.z() * rows + corner.y() / box.y()) * columns + corner.x() / box.x();
        return reverse ? columns * rows * Math.ceilDiv(count.z(), box.z()) - 1 - index : index;
    }

    @Override
    public WorkgroupLanes snapshot(long[] live) {
        WorkgroupLanes copy = new WorkgroupLanes(map, grid, box, reverse);
        copy.moveTo(corner);
        return copy;
    }

    public LaneMap map() {
        return map;
    }

    public Grid grid() {
        return grid;
    }

    /** Returns the number of slots. At the grid's edge some have no live lane. */
    public int slots() {
        return (int) box.volume();
    }

    @Override
    public int lanesPerWorkgroup() {
        return map.lanes();
    }

    public int slot(int lane) {
        return lane / map.lanes();
    }

    /** Returns where a slot's workgroup lies in the box. */
    Dim3 offset(int slot) {
        return box.cell(reverse ? slots() - 1 - slot : slot);
    }

    /** Returns whether a slot holds a workgroup of the grid. */
    public boolean occupied(int slot) {
        Dim3 offset = offset(slot);
        Dim3 count = grid.count();
        return corner.x() + offset.x() < count.x()
                && corner.y() + offset.y() < count.y()
                && corner.z() + offset.z() < count.z();
    }

    /** Returns a slot's {@code WorkgroupId}. */
    public Dim3 workgroupId(int slot) {
        Grid.Naming naming = grid.naming();
        if (naming != null && occupied(slot)) {
            return naming.workgroupId((int) workgroupIndex(slot));
        }
        Dim3 offset = offset(slot);
        Dim3 base = grid.base();
        return new Dim3(
                base.x() + corner.x() + offset.x(),
                base.y() + corner.y() + offset.y(),
                base.z() + corner.z() + offset.z());
    }

    /** Returns a slot's place among the grid's workgroups, X varying fastest. */
    public long workgroupIndex(int slot) {
        Dim3 offset = offset(slot);
        return ((long) (corner.z() + offset.z()) * grid.count().y() + corner.y() + offset.y())
                        * grid.count().x()
                + corner.x()
                + offset.x();
    }

    public int subgroupId(int lane) {
        int place = lane % map.lanes() / map.subgroupSize();
        return reverse ? map.subgroups() - 1 - place : place;
    }

    /** Returns a lane's {@code LocalInvocationIndex}, or {@link LaneMap#EMPTY}. */
    public int localIndex(int lane) {
        return slot(lane) < slots() ? map.invocation(subgroupId(lane), lane % map.subgroupSize()) : LaneMap.EMPTY;
    }

    @Override
    public String describe(int lane) {
        String invocation = "invocation " + map.size().cell(localIndex(lane));
        Grid.Naming naming = grid.naming();
        if (naming != null) {
            return invocation + " of " + naming.describe((int) workgroupIndex(slot(lane)));
        }
        return grid.count().volume() == 1 ? invocation : invocation + " of workgroup " + workgroupId(slot(lane));
    }
}
