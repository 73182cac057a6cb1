//! Writing on a thread of its own. The system takes a third as long to store clean data as a repair takes.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};

/// So many pieces may wait to be written.
const WAITING: usize = 2;

/// A shorter piece is waited for. Its input may be a slow pipe, which would hold up the news of a failure.
const LONG_PIECE: usize = 1 << 17;

struct Behind {
    full: SyncSender<Vec<u8>>,
    empty: Receiver<Vec<u8>>,
    /// How many pieces have not come back yet.
    out: usize,
}

impl Write for Behind {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = self.empty.try_recv().inspect(|_| self.out -= 1);
        let mut piece = piece.unwrap_or_default();
        bytes.clone_into(&mut piece);
        // If the writer has ended, its own error takes the place of these.
        self.full.send(piece).map_err(|_| ErrorKind::Other)?;
        self.out += 1;
        while bytes.len() < LONG_PIECE && self.out > 0 {
            self.empty.recv().map_err(|_| ErrorKind::Other)?;
            self.out -= 1;
        }
        Ok(bytes.len())
    }

    /// The writer flushes each piece.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs `work`, and returns once all that it wrote has reached `output`.
pub fn write_behind<T>(
    output: &mut (dyn Write + Send),
    work: impl FnOnce(&mut dyn Write) -> listdec::Result<T>,
) -> listdec::Result<T> {
    let ((full, pieces), (written, empty)) = (sync_channel::<Vec<u8>>(WAITING), channel());
    let write = move || {
        pieces.into_iter().try_for_each(|piece| {
            output.write_all(&piece)?;
            output.flush()?;
            // The work may be over, and then nothing needs the memory.
            written.send(piece).or(Ok(()))
        })
    };
    std::thread::scope(|scope| {
        let writer = std::thread::Builder::new().spawn_scoped(scope, write);
        let writer = writer.map_err(listdec::Error::Write)?;
        let result = work(&mut Behind { full, empty, out: 0 });
        writer.join().expect("writing does not panic").map_err(listdec::Error::Write)?;
        result
    })
}
