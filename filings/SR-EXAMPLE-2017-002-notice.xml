<?xml version="1.0" encoding="UTF-8"?>
<NOTICE>
  <PREAMB>
    <AGENCY TYPE="S">SECURITIES AND EXCHANGE COMMISSION</AGENCY>
    <DEPDOC>[Release No. 34–00013; File No. SR–EXAMPLE–2017–002]</DEPDOC>
    <SUBJECT>Self-Regulatory Organizations; Example Options Exchange, Inc.; Notice of Filing of a Proposed Rule Change To Give Priority to Split-Price Transactions</SUBJECT>
    <DATE>December 13, 2017.</DATE>
    <P>SPECIMEN. This document was written to show how Ruleline works. The exchange is invented, and nobody filed or issued it.</P>
    <P>Pursuant to Section 19(b)(1) of the Securities Exchange Act of 1934 (the “Act”)<SU>1</SU><FTREF/> and Rule 19b-4 thereunder,<SU>2</SU><FTREF/> notice is hereby given that on November 30, 2017, Example Options Exchange, Inc. (the “Exchange” or “Example Options”) filed with the Securities and Exchange Commission (the “Commission”) the proposed rule change that Items I and II below describe.</P>
    <FTNT><P><SU>1</SU> 15 U.S.C. 78s(b)(1).</P></FTNT>
    <FTNT><P><SU>2</SU> 17 CFR 240.19b-4.</P></FTNT>
    <HD SOURCE="HD1">I. Self-Regulatory Organization’s Statement of the Terms of Substance of the Proposed Rule Change</HD>
    <P>The Exchange proposes to reward floor members who improve the price of part of an order. The text of the proposed rule change is in Exhibit 5.</P>
    <HD SOURCE="HD1">II. Self-Regulatory Organization’s Statement of the Purpose of, and Statutory Basis for, the Proposed Rule Change</HD>
    <HD SOURCE="HD2">1. Purpose</HD>
    <P>The Exchange proposes to adopt Rule 6.47. A member who fills part of an order at a better price would move to the front of the line for as many contracts at the next price.</P>
    <P>For example, assume that the market is $2.10 to $2.20, and that a broker has an order to buy 100 contracts. A member who sells 50 at $2.15 may sell the other 50 at $2.20, and the customer pays $2.175 on average.</P>
    <P>The Exchange also proposes to amend Rule 6.45(b) to point to the new exception.</P>
    <HD SOURCE="HD2">2. Statutory Basis</HD>
    <P>The Exchange believes that the proposal is consistent with Section 6(b)(5) of the Act,<SU>3</SU><FTREF/> because it gives members a reason to better the quoted price.</P>
    <FTNT><P><SU>3</SU> 15 U.S.C. 78f(b)(5).</P></FTNT>
    <HD SOURCE="HD1">III. Date of Effectiveness of the Proposed Rule Change and Timing for Commission Action</HD>
    <P>The Commission has 45 days from publication, unless that period is extended, to approve or disapprove the proposed rule change or to institute proceedings on it.</P>
    <HD SOURCE="HD1">IV. Solicitation of Comments</HD>
    <P>Comments should refer to File Number SR-EXAMPLE-2017-002 and should be submitted on or before January 9, 2018.</P>
    <P>For the Commission, by the Division of Trading and Markets, pursuant to delegated authority.<SU>4</SU><FTREF/></P>
    <FTNT><P><SU>4</SU> 17 CFR 200.30-3(a)(12).</P></FTNT>
  </PREAMB>
  <FRDOC>[FR Doc. 2017–00000 Filed 12–18–17; 8:45 am]</FRDOC>
  <BILCOD>BILLING CODE 8011–01–P</BILCOD>
</NOTICE>
