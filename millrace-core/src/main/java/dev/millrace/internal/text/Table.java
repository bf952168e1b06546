package dev.millrace.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Rows of text in aligned columns. */
public final class Table {
    private final String alignment;
    private final List<List<String>> rows = new ArrayList<>();

    /** {@code alignment} has an {@code l} or an {@code r} for each column. */
    public Table(String alignment) {
        this.alignment = alignment;
    }

    public Table add(Object... cells) {
        rows.add(Stream.of(cells)
                .map(cell -> cell.toString().replaceAll("\\p{Cntrl}", " "))
                .toList());
        return this;
    }

    @Override
    public String toString() {
        int[] widths = new int[alignment.length()];
        rows.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        StringJoiner text = new StringJoiner("\n");
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(alignment.charAt(column) == 'l' ? row.get(column) + padding : padding + row.get(column));
            }
            text.add(line.toString().stripTrailing());
        }
        return text.toString();
    }
}
