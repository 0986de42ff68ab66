package dev.lanewise.lower;

import dev.lanewise.ir.Memory;

/** What lowering refuses, so that any module is dealt with quickly and in a small heap. */
public final class Limits {
    /** The most operations in an entry point, with calls inlined and composites split. */
    public static final int MAX_OPERATIONS = 250_000;

    /** The deepest nesting of selections, loops and calls together. */
    public static final int MAX_NESTING = 256;

    /** The most scalars in one value, such as an array that is copied whole. */
    public static final int MAX_SCALARS = 1 << 16;

    /** The most components in a long vector. */
    public static final int MAX_COMPONENTS = 4096;

    /** The most bytes of workgroup memory. */
    public static final int MAX_WORKGROUP_BYTES = 1 << 20;

    /** The most bytes of private and function variables in one invocation. */
    public static final int MAX_PRIVATE_BYTES = 512 << 10;

    /** The most bytes of private and function variables in all the invocations of a workgroup. */
    public static final int MAX_PRIVATE_BYTES_PER_WORKGROUP = 64 << 20;

    /** The most elements of a descriptor array that can be reached. The next element number marks an index that is out of range. */
    public static final int MAX_DESCRIPTORS = (1 << (32 - Memory.ELEMENT_SHIFT)) - 1;

    /** Bounds the steps that emit no operation, such as copying scalars from one composite to another. */
    public static final long MAX_WORK = 16_000_000;

    private Limits() {}
}
