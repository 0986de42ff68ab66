package dev.lanewise.script.run;

import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import dev.lanewise.raster.Draw;
import dev.lanewise.raster.Topology;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.GraphicsCommand.Rect;
import java.util.ArrayList;
import java.util.List;

/** The vertices of a script's draws. Rectangles and grids have them in Amber's order, which shaders can see. */
final class Draws {
    /** The most cells in a grid. */
    static final int MAX_CELLS = 1 << 20;

    /** The corners of a rectangle's strip: bit 0 is set for the right side, and bit 1 for the lower one. */
    private static final int[] STRIP = {2, 0, 3, 1};

    /** The corners of a cell's two triangles. */
    private static final int[] CELL = {3, 2, 0, 3, 0, 1};

    private Draws() {}

    static Draw of(GraphicsCommand command, Resources resources) {
        Location where = resources.script().at(command.line());
        return switch (command) {
            case GraphicsCommand.DrawRect draw -> cells(Topology.TRIANGLE_STRIP, STRIP, draw.rect(), 1, 1, where);
            case GraphicsCommand.DrawGrid draw ->
                cells(Topology.TRIANGLE_LIST, CELL, draw.rect(), draw.columns(), draw.rows(), where);
            case GraphicsCommand.DrawArrays draw -> arrays(draw, resources, where);
            default -> throw new IllegalArgumentException("the command has no vertices");
        };
    }

    private static Draw cells(Topology topology, int[] corners, Rect rect, int columns, int rows, Location where) {
        if ((long) columns * rows > MAX_CELLS) {
            throw LanewiseException.input(
                    where, "a grid of " + columns + "x" + rows + " cells is above the limit of " + MAX_CELLS);
        }
        int count = columns * rows * corners.length;
        Storage positions = new Storage(8 * count);
        for (int vertex = 0; vertex < count; vertex++) {
            int cell = vertex / corners.length;
            int corner = corners[vertex % corners.length];
            float x = rect.x() + rect.width() / columns * (cell % columns + (corner & 1));
            int row = cell / columns + (corner >> 1);
            float y = rect.y() + rect.height() / rows * row;
            positions.set(8 * vertex, 4, Float.floatToRawIntBits(x));
            positions.set(8 * vertex + 4, 4, Float.floatToRawIntBits(y));
        }
        return Draw.of(topology, count, List.of(Draw.Attribute.of(0, positions, Format.of("R32G32_SFLOAT"), 0, 8)));
    }

    /** As in Amber, an indexed draw starts at the first index, and adds its start to each. */
    private static Draw arrays(GraphicsCommand.DrawArrays draw, Resources resources, Location where) {
        Graphics graphics = draw.graphics();
        List<Draw.Attribute> attributes = new ArrayList<>();
        for (Graphics.VertexData data : graphics.vertexData()) {
            attributes.add(new Draw.Attribute(
                    data.location(),
                    resources.storage(data.buffer()),
                    data.format(),
                    data.offset(),
                    end(resources.storage(data.buffer()), data.offset(), data.range()),
                    data.stride(),
                    data.perInstance(),
                    data.divisor()));
        }
        Draw.Indices indices = draw.indexed() ? indices(graphics, resources, where) : null;
        return new Draw(
                draw.topology(),
                attributes,
                indices,
                draw.first(),
                draw.count(),
                draw.firstInstance(),
                draw.instances());
    }

    private static Draw.Indices indices(Graphics graphics, Resources resources, Location where) {
        Graphics.IndexData data = graphics.indexData();
        if (data == null) {
            throw LanewiseException.input(where, "an indexed draw needs index data");
        }
        Storage storage = resources.storage(data.buffer());
        return new Draw.Indices(
                storage,
                data.offset(),
                end(storage, data.offset(), data.range()),
                data.bytes(),
                graphics.primitiveRestart());
    }

    private static int end(Storage storage, int offset, int range) {
        return range == Graphics.WHOLE ? storage.size() : (int) Math.min(storage.size(), (long) offset + range);
    }
}
