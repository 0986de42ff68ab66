package dev.lanewise.raster;

/** The pixels from {@code left} and {@code top} up to but excluding {@code right} and {@code bottom}. */
public record Rectangle(int left, int top, int right, int bottom) {
    public static final Rectangle EMPTY = new Rectangle(0, 0, 0, 0);

    /** Takes a {@code VkRect2D}, whose extent is unsigned. */
    public static Rectangle of(int x, int y, int width, int height) {
        return new Rectangle(x, y, end(x, width), end(y, height));
    }

    private static int end(int start, int extent) {
        return (int) Math.min(start + Integer.toUnsignedLong(extent), Integer.MAX_VALUE);
    }

    /** Returns the pixels that a viewport touches. */
    static Rectangle around(Viewport viewport) {
        float otherY = viewport.y() + viewport.height();
        return new Rectangle(
                (int) Math.floor(viewport.x()),
                (int) Math.floor(Math.min(viewport.y(), otherY)),
                (int) Math.ceil(viewport.x() + viewport.width()),
                (int) Math.ceil(Math.max(viewport.y(), otherY)));
    }

    public int width() {
        return right - left;
    }

    public int height() {
        return bottom - top;
    }

    public boolean isEmpty() {
        return left >= right || top >= bottom;
    }

    public boolean contains(Rectangle other) {
        return other.left >= left && other.top >= top && other.right <= right && other.bottom <= bottom;
    }

    public Rectangle intersection(Rectangle other) {
        return new Rectangle(
                Math.max(left, other.left),
                Math.max(top, other.top),
                Math.min(right, other.right),
                Math.min(bottom, other.bottom));
    }

    /** Returns the smallest rectangle that holds the pixels of both. */
    public Rectangle union(Rectangle other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        return new Rectangle(
                Math.min(left, other.left),
                Math.min(top, other.top),
                Math.max(right, other.right),
                Math.max(bottom, other.bottom));
    }

    /** Returns the size and the corner, as in "64x32 at (8,0)". */
    @Override
    public String toString() {
        return width() + "x" + height() + " at (" + left + "," + top + ")";
    }
}
