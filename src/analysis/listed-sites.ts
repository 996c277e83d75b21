/** How many sites that got the same edit as another have an entry of their own in a diff. The rest are counted. */
export const MOST_SITES_REPEATED = 300;
