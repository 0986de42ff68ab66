package dev.lanewise.raster;

/** The pixels from {@code left} and {@code top} up to but excluding {@code right} and {@code bottom}. */
record Rectangle(int left, int top, int right, int bottom) {
    /** Returns the pixels that a viewport touches. */
    static Rectangle around(Viewport viewport) {
        float otherY = viewport.y() + viewport.height();
        return new Rectangle(
                (int) Math.floor(viewport.x()),
                (int) Math.floor(Math.min(viewport.y(), otherY)),
                (int) Math.ceil(viewport.x() + viewport.width()),
                (int) Math.ceil(Math.max(viewport.y(), otherY)));
    }

    Rectangle intersection(Rectangle other) {
        return new Rectangle(
                Math.max(left, other.left),
                Math.max(top, other.top),
                Math.min(right, other.right),
                Math.min(bottom, other.bottom));
    }
}
