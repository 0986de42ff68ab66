package dev.lanewise.backend;

import dev.lanewise.ir.Input;
import dev.lanewise.ir.Type;
import java.util.List;
import java.util.Map;

/**
 * Where machine code keeps its state: a block of native memory that starts on a cache line, zeroed, with the header
 * that the constants describe. All offsets count bytes. A mask is a bit per lane.
 *
 * @param active the mask of the lanes that are on
 * @param helpers the mask of helper invocations
 * @param reported the mask for a rare call, which the caller clears
 * @param waiting the masks of the lanes that wait at the end of each enclosing branch or block
 * @param memories for each constant handle, its <i>descriptor</i>: see {@link #DESCRIPTOR_BYTES}
 * @param dynamicHandles whether the code needs the {@link #DIRECTORY}
 * @param mayWait whether subgroups may have to be split off, or other batches started, for a loop to end
 * @param demotes whether the code adds to the helpers
 * @param privateLanes private memory is interleaved in groups of this many lanes; outputs are across the whole batch
 */
public record FrameLayout(
        int bytes,
        int active,
        int helpers,
        int reported,
        int[] waiting,
        Map<Input, Slot> inputs,
        Map<Integer, Integer> memories,
        boolean dynamicHandles,
        boolean mayWait,
        boolean demotes,
        int privateLanes,
        List<Suspension> suspensions) {
    /** An int that any thread may set to make loops end. */
    public static final int STOP = 0;

    /** An int: the iterations left before a loop that may wait pauses. */
    public static final int FUEL = 4;

    /** An int that is not zero while other frames hold lanes of the batch. */
    public static final int SPLIT = 8;

    /** An int: the batch's width. */
    public static final int LANES = 12;

    /** An int: how many more workgroups a batch of one goes on to by itself, X varying fastest. */
    public static final int REMAINING = 16;

    /** Four ints for that: the grid's lowest X, the X past its highest, and the same for Y. */
    public static final int GRID = 20;

    /** The address of a table with, for each memory, the address of its elements' descriptors and an int count. */
    public static final int DIRECTORY = 40;

    /** The address of the C function {@code int (void *, void *, int suspension)} for rare calls. Not zero means stop. */
    public static final int CALLBACK = 48;

    /** {@link #PADDING} bytes that stay zero. */
    public static final int ZEROS = 64;

    /** Workgroup and private memory is followed by this many bytes that may be read. */
    public static final int PADDING = 256;

    public static final int HEADER_BYTES = ZEROS + PADDING;

    /** A descriptor has an address, an int size in bytes, and an int with the bytes from one workgroup's copy to the next. */
    public static final int DESCRIPTOR_BYTES = 16;

    /** A value in a frame: an array with an element per lane, a mask, or a long in the form of a constant's bits. */
    public record Slot(int offset, Type type, boolean perLane) {}
}
