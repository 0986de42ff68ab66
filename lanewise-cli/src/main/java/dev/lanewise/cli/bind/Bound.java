package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.BlockValue;
import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.DataWriter;
import dev.lanewise.cli.data.FileKind;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.image.Image;
import dev.lanewise.image.Png;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A buffer or an image of a run.
 *
 * @param name of its block or variable, perhaps empty; or what the user calls an attachment
 * @param place null for an attachment, and for a buffer that only an address leads to
 * @param resource null where the entry point has no descriptor for it
 * @param slots the types of its scalars
 * @param image null for a buffer; else a view of the same storage
 */
public record Bound(
        String name,
        @Nullable Place place,
        @Nullable Resource resource,
        Data data,
        Slots slots,
        @Nullable Image image) {
    /** Returns an image that a stage draws into, for {@code --save NAME=FILE} and {@code --print NAME}. */
    public static Bound attachment(String name, Image image) {
        return Images.bound(name, null, null, image);
    }

    public Storage storage() {
        return data.storage();
    }

    /** Returns what messages call it, such as "binding 1 (Out)". */
    public String label() {
        return place == null ? name : place + (name.isEmpty() ? "" : " (" + name + ")");
    }

    public BlockValue value() {
        return new BlockValue(storage(), slots, 0);
    }

    public boolean isAt(Place other) {
        return place != null && place.is(other);
    }

    Bound withData(Data changed) {
        return new Bound(name, place, resource, changed, slots, image);
    }

    /** Returns the same buffer or image in another storage of its size. */
    Bound over(Storage other) {
        Image moved = image == null ? null : Image.over(other, image.format(), image.shape(), Location.of(name));
        return new Bound(name, place, resource, data.withStorage(other), slots, moved);
    }

    /** Returns what will write the contents as they then are, or refuses a kind of file that cannot hold them. */
    public OutputFiles.Content as(String file) {
        FileKind kind = FileKind.of(file);
        Image picture = image;
        if (kind != null) {
            return out -> DataWriter.write(out, kind, storage(), data, slots);
        } else if (picture != null && file.toLowerCase(Locale.ROOT).endsWith(".png")) {
            return out -> out.write(Png.encode(picture));
        }
        String kinds = picture == null ? " is a buffer, so save it as" : " can be saved as .png,";
        throw LanewiseException.input(Location.of(file), label() + kinds + " .bin, .npy, .csv or .txt");
    }
}
