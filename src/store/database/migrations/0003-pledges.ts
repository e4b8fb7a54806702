import { type Migration, sql } from "kysely";
import type { Engine } from "../database.js";

const SPACES_AND_WATCHES = `
  alter table spaces add column revision integer not null default 0;
  alter table spaces add column owner_tag integer;
  alter table watches add column crowd integer not null default 0;
  alter table watches add column invited_at bigint;
  drop index watches_object;
  create index watches_object on watches (object, space_id, level, channel_id);
  create index watches_crowd on watches (object) where crowd > 0;
  create index channels_problem on channels (problem, id) where problem is not null;
  alter table channels add column announced_until bigint;
  update channels set announced_until = last.until
    from (select channel_id, max(until) as until from posts where kind = 'daily' group by channel_id) as last
    where last.channel_id = channels.id`;

/**
 * A gap was a row of `posts`. A post that is settled is never read again, so only the owed ones get the new fields.
 * With `due_at` in `posts_queue`, a backlog is counted in the index alone.
 */
const POSTS = `
  create table gaps (
    watch_id bigint not null references watches (id) on delete cascade,
    channel_id text not null,
    starts_at bigint not null,
    ends_at bigint not null,
    summary_id bigint,
    primary key (watch_id, starts_at)
  );
  create index gaps_channel on gaps (channel_id);
  insert into gaps
    select watch_id, channel_id, due_at, until, summary_id from posts
    where settled_at is null and kind = 'gap' and watch_id in (select id from watches) on conflict do nothing;
  update posts set outcome = 'missed', settled_at = until where settled_at is null and kind = 'gap';

  alter table posts add column object text;
  alter table posts add column meetup_at bigint;
  alter table posts add column covers_from bigint;
  alter table posts add column covers_until bigint;
  alter table posts add column tried_at bigint;
  update posts set
    object = (select object from watches where id = watch_id),
    meetup_at = case when kind in ('heads-up', 'thread') then until else due_at end
    where settled_at is null and watch_id is not null;
  update posts set covers_from = due_at, covers_until = until where settled_at is null and kind = 'daily';
  update posts set due_at = until - 86400000 where settled_at is null and kind = 'greeting';
  update posts set kind = 'call', watch_id = null where settled_at is null and kind = 'pings';
  alter table posts drop column until;
  alter table posts drop column summary_id;
  drop index posts_queue;
  create index posts_queue on posts (urgent, space_id, try_at, id, due_at) where try_at is not null`;

/**
 * Somebody who pressed in several channels is called in the latest. That must be one whose pings are under way, or
 * the others there would move up into a message that has been sent.
 */
function pledgesOn(engine: Engine): string {
  const clustered = engine === "sqlite" ? "without rowid" : "";
  return `
    create table gatherings (
      object text not null,
      meetup_at bigint not null,
      outlet text not null,
      due_at bigint,
      is_called smallint not null default 0,
      people integer not null default 0,
      missing integer,
      primary key (object, meetup_at, outlet)
    );
    create index gatherings_due on gatherings (outlet, due_at) where due_at is not null;
    create index gatherings_age on gatherings (meetup_at);
    create index gatherings_people on gatherings (people desc, meetup_at) where people > 0;
    create index gatherings_missing on gatherings (missing, meetup_at) where missing is not null;

    create table pledges (
      object text not null,
      meetup_at bigint not null,
      user_id text not null,
      channel_id text not null,
      space_id text not null,
      scope text not null,
      made_on text,
      minimum integer not null,
      dm_id text,
      language text,
      pledged_at bigint not null,
      knows_in smallint not null,
      told_at bigint,
      news_key text,
      primary key (object, meetup_at, user_id, channel_id)
    ) ${clustered};
    create index pledges_user on pledges (user_id);
    create index pledges_space on pledges (space_id);
    create index pledges_age on pledges (meetup_at);

    create table invitations (
      watch_id bigint not null references watches (id) on delete cascade,
      meetup_at bigint not null,
      primary key (watch_id, meetup_at)
    );
    create index invitations_age on invitations (meetup_at);

    insert into pledges (object, meetup_at, user_id, channel_id, space_id, made_on, scope, minimum, pledged_at, knows_in)
      select object, meetup_at, user_id, channel_id, space_id, 'heads-up',
        case share when 1 then 'shared' else 'closed' end, 1, 0, 1
      from attendees join watches on watches.id = watch_id join spaces on spaces.id = space_id;
    update pledges set pledged_at = 1
      where (object, meetup_at, channel_id) in (select object, meetup_at, channel_id from posts where kind = 'call');
    insert into gatherings (object, meetup_at, outlet, due_at) select distinct object, meetup_at, 'discord', 0 from pledges;
    drop table attendees`;
}

export function pledges(engine: Engine): Migration {
  const statements = [SPACES_AND_WATCHES, POSTS, pledgesOn(engine)].flatMap((part) => part.split(";"));
  return {
    async up(db): Promise<void> {
      for (const statement of statements) await sql.raw(statement).execute(db);
    },
  };
}
