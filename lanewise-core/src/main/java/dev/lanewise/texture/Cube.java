package dev.lanewise.texture;

/** The geometry of cube maps. Faces are numbered +X, -X, +Y, -Y, +Z, -Z. */
final class Cube {
    /** The answer of {@link #neighbour} for a texel beyond a corner, where no face has one. */
    static final int CORNER = -2;

    private Cube() {}

    /** Returns the face that a direction points at. Ties go to z, then y. */
    static int face(float x, float y, float z) {
        if (Math.abs(z) >= Math.abs(y) && Math.abs(z) >= Math.abs(x)) {
            return z < 0 ? 5 : 4;
        }
        if (Math.abs(y) >= Math.abs(x)) {
            return y < 0 ? 3 : 2;
        }
        return x < 0 ? 1 : 0;
    }

    /** Returns a vector's part along a face's s axis. */
    static float sc(int face, float x, float z) {
        return switch (face) {
            case 0 -> -z;
            case 1 -> z;
            case 5 -> -x;
            default -> x;
        };
    }

    /** Returns a vector's part along a face's t axis. */
    static float tc(int face, float y, float z) {
        return switch (face) {
            case 2 -> z;
            case 3 -> -z;
            default -> -y;
        };
    }

    /** Returns a vector's part along a face's outward normal. */
    static float major(int face, float x, float y, float z) {
        float along = face < 2 ? x : face < 4 ? y : z;
        return face % 2 == 0 ? along : -along;
    }

    /** Returns the coordinate from 0 to 1 that {@link #sc} or {@link #tc} stands for. */
    static float onFace(float part, float major) {
        return 0.5f * part / major + 0.5f;
    }

    /**
     * Finds the texel that stands for (i, j), which may lie one step beyond its face.
     *
     * @return its address in the cube that starts at the layer {@code firstFace}, or {@link #CORNER}
     */
    static int neighbour(Surface.Level level, int firstFace, int face, int i, int j) {
        int size = level.width();
        boolean iInside = Surface.within(i, size);
        boolean jInside = Surface.within(j, size);
        if (iInside == jInside) {
            return iInside ? level.address(i, j, firstFace + face) : CORNER;
        }
        // In half texels from the cube's centre, folding over the edge moves the texel's centre in by one on two axes.
        int s = Math.clamp(2L * i + 1 - size, -size, size);
        int t = Math.clamp(2L * j + 1 - size, -size, size);
        int outward = face % 2 == 0 ? size - 1 : 1 - size;
        int x = face < 2 ? outward : face == 5 ? -s : s;
        int y = face == 2 || face == 3 ? outward : -t;
        int z = switch (face) {
            case 0 -> -s;
            case 1 -> s;
            case 2 -> t;
            case 3 -> -t;
            default -> outward;
        };
        int next = face(x, y, z);
        int column = ((int) sc(next, x, z) + size - 1) / 2;
        int row = ((int) tc(next, y, z) + size - 1) / 2;
        return level.address(column, row, firstFace + next);
    }
}
