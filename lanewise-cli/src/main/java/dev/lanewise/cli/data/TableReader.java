package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** Reads a table of text into a block's scalars, row after row. One pass surveys the table and a second fills. */
final class TableReader {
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

    /** The columns on the left that hold no data: empty ones, or the row labels that pandas and R write. */
    private int margin;

    /** The column of each member of the shader's struct, if the heading names them all. */
    private List<Integer> named = List.of();

    private TableReader(String text, String file, Slots slots) {
        this.text = text;
        this.file = file;
        this.slots = slots;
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
        Storage storage = Data.allocate(slots, count, Location.of(file));
        count = 0;
        eachRow((cells, where) -> {
            if (where.line() >= firstLine) {
                for (String cell : numbers(cells, where)) {
                    Slots.Slot slot = slots.at(count++);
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
            named = namedColumns(where);
            // The words of a title are no columns.
            boolean headed = !named.isEmpty() || (delimiter != Cells.SPACES && heading.size() > cells.size());
            columns = headed ? heading.size() : cells.size();
            margin = emptyAtStart(heading.size() == columns ? heading : cells);
        }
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
        boolean freeForm = slots.row() == null || (heading.isEmpty() && FileKind.of(file) == FileKind.TEXT);
        if (freeForm || (!named.isEmpty() && length <= columns)) {
            return;
        } else if (length > columns || shortLine > 0 || (length < columns && !heading.isEmpty())) {
            throw LanewiseException.input(
                    shortLine > 0 ? new Location(file, shortLine) : where,
                    "this row has " + (length > columns && shortLine == 0 ? "more" : "fewer") + " cells than the "
                            + columns + " that the table starts with");
        }
        shortLine = length < columns ? where.line() : 0;
    }

    /** A heading that names only some members is taken by position, if it has the right number of columns. */
    private List<Integer> namedColumns(Location where) {
        Slots row = slots.row();
        if (row == null
                || !(row.shape() instanceof Shape.Struct struct)
                || row.count() != struct.members().size()) {
            return List.of();
        }
        List<String> names = new ArrayList<>();
        for (String name : heading) {
            names.add(name.toLowerCase(Locale.ROOT));
        }
        List<Integer> found = new ArrayList<>();
        String missing = null;
        for (Shape.Member member : struct.members()) {
            int column = heading.contains(member.name())
                    ? heading.indexOf(member.name())
                    : names.indexOf(member.name().toLowerCase(Locale.ROOT));
            if (column < 0 || member.name().isEmpty() || found.contains(column)) {
                missing = member.name();
            } else {
                found.add(column);
            }
        }
        if (missing != null && !found.isEmpty() && heading.size() - emptyAtStart(heading) != row.count()) {
            throw LanewiseException.input(where, "the table has no column for " + NumberType.quote(missing));
        }
        return missing == null ? found : List.of();
    }
}
