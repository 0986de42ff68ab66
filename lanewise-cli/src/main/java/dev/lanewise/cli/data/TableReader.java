package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a table of text into a block's scalars, row after row. One pass surveys the table and a second fills. */
final class TableReader {
    /** A row of more scalars than this is read by position. */
    private static final int MAX_NAMED = 256;

    private final String text;
    private final String file;
    private final Slots slots;
    private final char delimiter;
    private final Notation notation;

    private List<String> heading = List.of();
    private int firstLine;
    private int columns;
    private int shortLine;
    private long count;
    private long rows;

    /** The part of the block that the numbers go into. */
    private Member filled;

    /** The scalars of an element, if the heading names none of them. */
    private @Nullable Columns unnamed;

    /** The columns on the left that hold no data: empty ones, or the row labels that pandas and R write. */
    private int margin;

    /** The column of each scalar of a row, if the heading names them all. */
    private List<Integer> named = List.of();

    private TableReader(String text, String file, Slots slots) {
        this.text = text;
        this.file = file;
        this.slots = slots;
        this.filled = Member.of(slots);
        this.delimiter = Delimiters.detect(text, file, slots);
        this.notation = new Notation(delimiter);
    }

    static Storage read(String text, String file, Slots slots) {
        return new TableReader(text, file, slots).read();
    }

    private Storage read() {
        eachRow(this::survey);
        if (count == 0) {
            throw LanewiseException.input(Location.of(file), "the file holds no numbers");
        }
        checkWidth(new Location(file, firstLine));
        Data.requireRoom(filled.slots(), count, Location.of(file));
        Storage storage =
                Data.allocate((double) filled.offset() + filled.slots().bytesOf(count), Location.of(file));
        count = 0;
        eachRow((cells, where) -> {
            if (where.line() >= firstLine) {
                for (String cell : numbers(cells, where)) {
                    Slots.Slot inner = filled.slots().at(count++);
                    Slots.Slot slot = new Slots.Slot(filled.offset() + inner.offset(), inner.type());
                    DataReader.put(storage, slot, notation.plain(cell, slot.type(), where), where);
                }
            }
        });
        return storage;
    }

    private void eachRow(BiConsumer<List<String>, Location> action) {
        Lines lines = new Lines(text);
        while (lines.next()) {
            List<String> cells = Cells.split(lines.current(), delimiter);
            if (!cells.isEmpty() && !lines.isDirective()) {
                action.accept(cells, new Location(file, lines.number()));
            }
        }
    }

    private void survey(List<String> cells, Location where) {
        if (firstLine == 0) {
            if (isHeading(cells)) {
                heading = cells;
                return;
            }
            firstLine = where.line();
            named = namedColumns(cells.size(), where);
            // The words of a title are no columns.
            boolean headed = !named.isEmpty() || (delimiter != Cells.SPACES && heading.size() > cells.size());
            columns = headed ? heading.size() : cells.size();
            margin = emptyAtStart(heading.size() == columns ? heading : cells);
        }
        rows++;
        checkLength(cells.size(), where);
        for (String cell : numbers(cells, where)) {
            notation.learn(cell, where);
            count++;
        }
    }

    /** Returns the cells of a row that go into the buffer, in that order. */
    private List<String> numbers(List<String> cells, Location where) {
        List<String> numbers = new ArrayList<>();
        for (int n = 0; n < (named.isEmpty() ? cells.size() - margin : named.size()); n++) {
            int column = named.isEmpty() ? margin + n : named.get(n);
            String cell = column < cells.size() ? cells.get(column) : "";
            if (!Cells.isNumber(cell)) {
                String fault = cell.isEmpty() ? " is empty" : " holds " + NumberType.quote(cell) + ", not a number";
                throw LanewiseException.input(where, "column " + (column + 1) + fault);
            }
            numbers.add(cell);
        }
        return numbers;
    }

    /** A heading has no numbers, unless it is the ",0,1,2" that pandas writes over unnamed columns. */
    private static boolean isHeading(List<String> cells) {
        boolean numbered = cells.getFirst().isEmpty();
        boolean worded = true;
        for (int column = 0; column < cells.size(); column++) {
            numbered &= column == 0 || cells.get(column).equals(Integer.toString(column - 1));
            worded &= !Cells.isNumber(cells.get(column)) && !Cells.isMissingValue(cells.get(column));
        }
        return numbered || worded;
    }

    private static int emptyAtStart(List<String> cells) {
        int empty = 0;
        while (cells.get(empty).isEmpty()) {
            empty++;
        }
        return empty;
    }

    /** In a table of an array's elements, a missing cell would shift all that follow. Only the last row may be short. */
    private void checkLength(int length, Location where) {
        if (isFreeForm() || (!named.isEmpty() && length <= columns)) {
            return;
        } else if (length > columns || shortLine > 0 || (length < columns && !heading.isEmpty())) {
            throw LanewiseException.input(
                    shortLine > 0 ? new Location(file, shortLine) : where,
                    "this row has " + (length > columns && shortLine == 0 ? "more" : "fewer") + " cells than the "
                            + columns + " that the table starts with");
        }
        shortLine = length < columns ? where.line() : 0;
    }

    /** Finds the part of the block that a row fills, and the columns that the heading names for it. */
    private List<Integer> namedColumns(int cells, Location where) {
        Member array = Member.of(slots).runtimeArray();
        Slots row = slots.row() != null
                ? slots.row()
                : array != null ? array.slots().row() : slots;
        if (row == null || row.count() > MAX_NAMED || row.shape() instanceof Shape.Scalar) {
            return List.of();
        }
        Columns names = new Columns(heading, row);
        int width = heading.size() >= cells ? heading.size() : cells;
        if (names.namesAny()) {
            // Members before the array are no part of a table of its elements.
            filled = slots.row() == null && array != null ? array : filled;
            return names.resolve(emptyAtStart(heading), width, where);
        }
        if (slots.row() != null) {
            unnamed = names;
        }
        return List.of();
    }

    /** Rows that are not whole elements would shift each later one. A matrix or an array may take several rows. */
    private void checkWidth(Location where) {
        Slots row = slots.row();
        int width = columns - margin;
        if (unnamed == null || row == null || width == 1 || width % row.count() == 0 || isFreeForm()) {
            return;
        }
        boolean struct = row.shape() instanceof Shape.Struct;
        if ((struct && (rows > 1 || !heading.isEmpty()))
                || (!struct && rows > 1 && width < row.count() && row.count() % width != 0)) {
            throw new LanewiseException(Finding.error(
                            Kind.INPUT,
                            where,
                            "the table has " + width + " columns, but an element has " + row.count() + " numbers: "
                                    + unnamed.expected())
                    .withHelp(
                            "add the missing columns; to pack the numbers as they come, write their type before the file, as in f32:"
                                    + file));
        }
    }

    private boolean isFreeForm() {
        return filled.slots().row() == null || (heading.isEmpty() && FileKind.of(file) == FileKind.TEXT);
    }
}
