export default function announceSkips() {
  if (!process.env.TEST_DATABASE_URL) console.log("TEST_DATABASE_URL is not set, so the PostgreSQL runs are skipped.");
}
