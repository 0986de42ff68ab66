package dev.lanewise.ir;

/** Three counts or coordinates. */
public record Dim3(int x, int y, int z) {
    public static final Dim3 ZERO = new Dim3(0, 0, 0);
    public static final Dim3 ONE = new Dim3(1, 1, 1);

    public int get(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public long volume() {
        return (long) x * y * z;
    }

    /** Returns the coordinates of the cell with this index, X varying fastest. */
    public Dim3 cell(long index) {
        return new Dim3((int) (index % x), (int) (index / x % y), (int) (index / x / y));
    }

    @Override
    public String toString() {
        return "(" + x + "," + y + "," + z + ")";
    }
}
