package dev.lanewise.engine;

import dev.lanewise.ir.Dim3;

/** The workgroups of a dispatch: {@code count} of them along each axis, with ids from {@code base}. */
public record Grid(Dim3 count, Dim3 base) {
    public static Grid of(Dim3 count) {
        return new Grid(count, Dim3.ZERO);
    }
}
