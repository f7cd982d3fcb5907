package io.github.wscds.internal.transaction;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The outbox's two tables. Their layout is a stored format, described in {@code docs/transactions.md}. */
final class OutboxTable {

    static final int VERSION = 1;

    private static final int BATCH = 200;
    private static final int MAX_ERROR = 1000;

    private final JdbcTemplate jdbc;

    OutboxTable(DataSource dataSource) {
        this.jdbc = new JdbcTemplate(dataSource);
    }

    /**
     * Runs work in a transaction of its own. The thread must have none under way. If it still holds the connection of
     * one that has ended, that is used: waiting for a second one could exhaust the pool.
     */
    static <T> T apart(DataSource dataSource, Function<OutboxTable, T> work) {
        boolean held = TransactionSynchronizationManager.hasResource(dataSource);
        try (Connection own = held ? null : dataSource.getConnection()) {
            Connection connection = own != null ? own : DataSourceUtils.getConnection(dataSource);
            boolean autoCommit = connection.getAutoCommit();
            boolean readOnly = held && connection.isReadOnly();
            connection.setAutoCommit(false);
            if (readOnly) {
                connection.commit();
                connection.setReadOnly(false);
            }
            try {
                T result = work.apply(new OutboxTable(new SingleConnectionDataSource(connection, true)));
                connection.commit();
                return result;
            } catch (RuntimeException ex) {
                connection.rollback();
                throw ex;
            } finally {
                connection.setAutoCommit(autoCommit);
                if (held) {
                    DataSourceUtils.releaseConnection(connection, dataSource);
                }
            }
        } catch (SQLException ex) {
            throw new UncategorizedSQLException("Using the outbox", null, ex);
        }
    }

    int insert(String service, String command) {
        return jdbc.update(
                "INSERT INTO ws_cds_outbox (version, service, command) VALUES (?, ?, ?)", VERSION, service, command);
    }

    /** Takes the right to relay until the transaction ends, unless another node has it. One at a time keeps the order. */
    boolean tryLock() {
        return !jdbc.queryForList("SELECT id FROM ws_cds_outbox_lock WHERE id = 1 FOR UPDATE SKIP LOCKED")
                .isEmpty();
    }

    List<Row> oldest() {
        return jdbc.query(
                "SELECT id, version, service, command FROM ws_cds_outbox WHERE failed_at IS NULL ORDER BY id FETCH FIRST "
                        + BATCH + " ROWS ONLY",
                (row, n) -> new Row(row.getLong(1), row.getInt(2), row.getString(3), row.getString(4)));
    }

    void delete(List<Row> rows) {
        jdbc.batchUpdate(
                "DELETE FROM ws_cds_outbox WHERE id = ?",
                rows.stream().map(row -> new Object[] {row.id()}).toList());
    }

    void setAside(Row row, String error) {
        jdbc.update(
                "UPDATE ws_cds_outbox SET failed_at = CURRENT_TIMESTAMP, error = ? WHERE id = ?",
                error.substring(0, Math.min(error.length(), MAX_ERROR)),
                row.id());
    }

    record Row(long id, int version, String service, String command) {}
}
